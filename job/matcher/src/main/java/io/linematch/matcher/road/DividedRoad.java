package io.linematch.matcher.road;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A road, or a ring, with a carriageway for each direction. No quickest way has more than two turns. */
final class DividedRoad implements Road {
    private static final long NO_TURN = Long.MIN_VALUE;

    private final Track track;
    private final long[] turns;

    // A decision looks up thousands of turns. So the road is cut into about as many equal parts, each with its first
    // turn.
    private final int partBits;
    private final int[] firstOfPart;

    DividedRoad(Track track, long[] turns) {
        this.track = track;
        this.turns = turns;
        long span = turns.length == 0 ? 0 : turns[turns.length - 1] - turns[0];
        partBits = Long.SIZE - Long.numberOfLeadingZeros(span / Math.max(1, 2 * turns.length));
        firstOfPart = new int[turns.length == 0 ? 0 : (int) (span >> partBits) + 2];
        Arrays.setAll(firstOfPart, part -> Outward.firstAtLeast(turns, turns[0] + ((long) part << partBits)));
    }

    @Override
    public Track track() {
        return track;
    }

    @Override
    public Place place(long position, int direction) {
        return new Place(track.wrap(position), direction);
    }

    @Override
    public @Nullable Way way(Place from, Place to) {
        if (from.direction() == Place.EITHER && to.direction() == Place.EITHER && from.position() == to.position()) {
            return new Way(track, from.position(), Place.UP, false, 0, 0, 0, 0);
        }
        return from.direction() != Place.EITHER
                ? way(from.position(), from.direction(), to)
                : quicker(way(from.position(), Place.UP, to), way(from.position(), Place.DOWN, to));
    }

    private @Nullable Way way(long from, int direction, Place to) {
        Way sameSide = to.direction() == -direction ? null : toSameSide(from, direction, to.position());
        if (to.direction() == direction) {
            return sameSide;
        }
        // The turn must lie ahead of both, so it is the first one after either.
        return quicker(
                sameSide,
                quicker(
                        turningAt(nextTurn(from, direction), from, direction, to.position()),
                        turningAt(nextTurn(to.position(), direction), from, direction, to.position())));
    }

    private @Nullable Way toSameSide(long from, int direction, long to) {
        long ahead = track.ahead(from, to, direction);
        Way straight = ahead < 0 ? null : new Way(track, from, direction, true, 0, ahead, 0, 0);
        if (straight != null && track.ringLength() == 0) {
            return straight;
        }
        long first = nextTurn(from, direction);
        long second = nextTurn(to, -direction);
        return first == NO_TURN || second == NO_TURN
                ? straight
                : quicker(
                        straight,
                        new Way(
                                track,
                                from,
                                direction,
                                true,
                                2,
                                track.ahead(from, first, direction),
                                track.ahead(first, second, -direction),
                                track.ahead(second, to, direction)));
    }

    private @Nullable Way turningAt(long turn, long from, int direction, long to) {
        if (turn == NO_TURN) {
            return null;
        }
        long there = track.ahead(from, turn, direction);
        long back = track.ahead(turn, to, -direction);
        return there < 0 || back < 0 ? null : new Way(track, from, direction, true, 1, there, back, 0);
    }

    @Override
    public long nearestTurn(long position) {
        long at = track.wrap(position);
        long up = nextTurn(at, Place.UP);
        long down = nextTurn(at, Place.DOWN);
        if (up == NO_TURN || down == NO_TURN) {
            return turns.length == 0 ? position : Math.max(up, down);
        }
        return track.ahead(at, up, Place.UP) < track.ahead(at, down, Place.DOWN) ? up : down;
    }

    /** Returns the first turn at or after a position. */
    private long nextTurn(long position, int direction) {
        if (turns.length == 0) {
            return NO_TURN;
        }
        int part = (int) Math.max(0, Math.min(firstOfPart.length - 2, (position - turns[0]) >> partBits));
        int found = Arrays.binarySearch(turns, firstOfPart[part], firstOfPart[part + 1], position);
        int next = found >= 0 ? found : direction == Place.UP ? -found - 1 : -found - 2;
        if (next >= 0 && next < turns.length) {
            return turns[next];
        }
        return track.ringLength() == 0 ? NO_TURN : turns[Math.floorMod(next, turns.length)];
    }

    private static @Nullable Way quicker(@Nullable Way one, @Nullable Way other) {
        if (one == null || other == null) {
            return one == null ? other : one;
        }
        double saved = one.millis() - other.millis();
        return saved > 0 || (saved == 0 && other.length() < one.length()) ? other : one;
    }
}
