package io.linematch.matcher.internal.standby;

import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.road.Track;
import io.linematch.matcher.settings.LineSettings;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Finds the standby drives that most shorten the coming calls' responses, near a place where something has changed.
 * Only that neighbourhood can gain, so the work does not grow with the fleet.
 */
public final class Relocation {
    /** A crew, by its index, and where it should wait. */
    public record Move(int crew, Place place) {}

    /** The neighbourhood reaches to the last of this many free crews on each side. */
    private static final int NEIGHBOURS = 4;

    private static final int STRETCHES = 32;
    private static final int MOST_PLACES = 32;
    private static final int MOST_MOVES = 3;

    /** Of the crews in one place, this many kinds are tried for a move. The rest get their turn as those leave. */
    private static final int MOST_KINDS_IN_A_PLACE = 8;

    /** What an order must gain, in milliseconds of response, beside its drive. */
    private static final double ORDER_PRICE = 48_000;

    /** How often a call's best crew will have been taken by the time that it comes. */
    private static final double TAKEN = 0.2;

    /** A placement lasts for about this many calls for each crew. */
    private static final double CALLS_FOR_A_CREW = 0.5;

    /** No response counts as longer, so that a call which no crew can reach weighs much, but not everything. */
    private static final double LONGEST_MILLIS = 6 * 3_600_000;

    /** The share of a busy crew's remaining time that counts against it, since the next call is some way off too. */
    private static final double BUSY_SHARE = 0.25;

    /** A drive of this long gains half as much as none would: the crews will have changed by its end. */
    private static final double HALVING_MILLIS = 15 * 60_000;

    private final Road road;
    private final Demand demand;
    private final Function<List<String>, @Nullable Long> bitsOf;
    private final long[] allowed;
    private final double price;

    /**
     * @param bitsOf gives some needs' bits, or null if no crew can have them
     * @param allowed the only positions at which crews may wait, ascending; none for anywhere
     * @param price the response that driving must gain, for each of its minutes
     */
    public Relocation(
            Road road, Demand demand, Function<List<String>, @Nullable Long> bitsOf, long[] allowed, double price) {
        this.bitsOf = bitsOf;
        this.road = road;
        this.demand = demand;
        this.allowed = allowed;
        this.price = price;
    }

    /**
     * Returns the moves that pay near a position, and puts each moved crew's new cover in the list.
     *
     * @param crews in any order
     */
    public List<Move> near(long position, List<Cover> crews, long time) {
        Track track = road.track();
        long low = position - reachOfNeighbours(position, Place.DOWN, crews);
        long high = position + reachOfNeighbours(position, Place.UP, crews);
        if (track.ringLength() > 0 && high - low >= track.ringLength()) {
            low = position - track.ringLength() / 2;
            high = low + track.ringLength() - 1;
        }
        IntArrayList near = new IntArrayList();
        for (int i = 0; i < crews.size(); i++) {
            if (isBetween(crews.get(i).place().position(), low, high)) {
                near.add(i);
            }
        }
        List<Demand.Cell> cells = demand.between(low, high, STRETCHES, road, time);
        Neighbourhood local = new Neighbourhood(crews, near, cells, places(low, high, cells));
        List<Move> moves = new ArrayList<>(0);
        while (moves.size() < MOST_MOVES) {
            Move move = local.makeBestMove();
            if (move == null) {
                break;
            }
            moves.add(move);
        }
        return moves;
    }

    private boolean isBetween(long position, long low, long high) {
        long offset = road.track().wrap(position - low);
        return offset >= 0 && offset <= high - low;
    }

    /** Returns how far away the last neighbour on one side is. Crews in one place count as one. */
    private long reachOfNeighbours(long position, int direction, List<Cover> crews) {
        long[] nearest = new long[NEIGHBOURS];
        Arrays.fill(nearest, LineSettings.LONGEST_LINE);
        for (Cover crew : crews) {
            long ahead = crew.here() == null
                    ? 0
                    : road.track().ahead(position, crew.place().position(), direction);
            if (ahead > 0 && ahead < nearest[NEIGHBOURS - 1] && Arrays.binarySearch(nearest, ahead) < 0) {
                nearest[NEIGHBOURS - 1] = ahead;
                Arrays.sort(nearest);
            }
        }
        return nearest[NEIGHBOURS - 1];
    }

    /** Returns the places worth trying, thinned out evenly if they are many. */
    private List<Place> places(long low, long high, List<Demand.Cell> cells) {
        List<Place> places = new ArrayList<>();
        if (allowed.length == 0) {
            cells.forEach(cell -> places.add(cell.place()));
        } else {
            // Where allowed places are far apart, the nearest beyond each end may be the best.
            for (int i = 0; i < allowed.length; i++) {
                boolean beside = (i + 1 < allowed.length && allowed[i] < low && allowed[i + 1] >= low)
                        || (i > 0 && allowed[i] > high && allowed[i - 1] <= high)
                        || (i == 0 && allowed[i] > high)
                        || (i + 1 == allowed.length && allowed[i] < low);
                if (beside || isBetween(allowed[i], low, high)) {
                    places.add(new Place(allowed[i], Place.EITHER));
                }
            }
        }
        int count = Math.min(places.size(), MOST_PLACES);
        Set<Place> tried = new LinkedHashSet<>();
        for (int i = 0; i < count; i++) {
            Place place = places.get((int) ((2L * i + 1) * places.size() / (2L * count)));
            for (int direction : place.direction() == Place.EITHER
                    ? new int[] {Place.UP, Place.DOWN}
                    : new int[] {place.direction()}) {
                tried.add(road.place(place.position(), direction));
            }
        }
        return List.copyOf(tried);
    }

    /** The times from some crews, and from the places that they could go to, to some demand. */
    private final class Neighbourhood {
        private final List<Cover> crews;
        private final IntArrayList near;
        private final List<Demand.Cell> cells;
        private final List<Place> places;
        private final @Nullable Long[] needs;
        private final Map<Place, double[]> drives = new HashMap<>();
        private final double[][] fromCrew;
        private final double[][] fromPlace;

        // For each cell: its share if the crew under trial can do it, and the two least times of the others.
        private final double[] share;
        private final double[] first;
        private final double[] second;

        Neighbourhood(List<Cover> crews, IntArrayList near, List<Demand.Cell> cells, List<Place> places) {
            this.crews = crews;
            this.near = near;
            this.cells = cells;
            this.places = places;
            needs = new Long[cells.size()];
            for (int cell = 0; cell < needs.length; cell++) {
                needs[cell] = bitsOf.apply(cells.get(cell).needs());
            }
            fromCrew = new double[near.size()][];
            fromPlace = new double[places.size()][];
            Arrays.setAll(fromCrew, i -> timesOf(crews.get(near.getInt(i))));
            Arrays.setAll(fromPlace, i -> timesFrom(places.get(i), 0));
            share = new double[cells.size()];
            first = new double[cells.size()];
            second = new double[cells.size()];
        }

        private double[] timesFrom(Place place, double readyIn) {
            double[] times = drives.computeIfAbsent(
                            place,
                            from -> cells.stream()
                                    .mapToDouble(cell -> road.millis(from, cell.place()))
                                    .toArray())
                    .clone();
            for (int cell = 0; cell < times.length; cell++) {
                times[cell] = Math.min(LONGEST_MILLIS, readyIn + times[cell]);
            }
            return times;
        }

        private double[] timesOf(Cover crew) {
            double[] times = timesFrom(crew.place(), BUSY_SHARE * crew.readyIn());
            for (int cell = 0; cell < times.length; cell++) {
                if (!canDo(crew, cell)) {
                    times[cell] = LONGEST_MILLIS;
                }
            }
            return times;
        }

        private boolean canDo(Cover crew, int cell) {
            Long bits = needs[cell];
            return bits != null && (bits & ~crew.skills()) == 0;
        }

        @Nullable
        Move makeBestMove() {
            int bestCrew = -1;
            int bestPlace = -1;
            double most = ORDER_PRICE;
            double calls = CALLS_FOR_A_CREW * Math.max(2, crews.size());
            Set<Cover> tried = new HashSet<>();
            Map<Place, Integer> kindsTried = new HashMap<>();
            double[][] least = leastTimes();
            for (int i = 0; i < near.size(); i++) {
                Cover crew = crews.get(near.getInt(i));
                Place here = crew.here();
                if (here == null
                        || !tried.add(crew)
                        || kindsTried.merge(here, 1, Integer::sum) > MOST_KINDS_IN_A_PLACE) {
                    continue;
                }
                leaveOut(fromCrew[i], crew, least);
                double staying = calls * expectedWith(fromCrew[i]) + price * road.millis(here, crew.place());
                for (int place = 0; place < places.size(); place++) {
                    double gain = staying - calls * expectedWith(fromPlace[place]);
                    if (gain > most
                            && Long.signum(road.track()
                                                    .offset(
                                                            here.position(),
                                                            places.get(place).position()))
                                            * crew.barredDirection()
                                    <= 0) {
                        double drive = road.millis(here, places.get(place));
                        gain = gain * HALVING_MILLIS / (HALVING_MILLIS + drive) - price * drive;
                        if (gain > most) {
                            most = gain;
                            bestCrew = i;
                            bestPlace = place;
                        }
                    }
                }
            }
            if (bestCrew < 0) {
                return null;
            }
            Cover moved = new Cover(
                    places.get(bestPlace), 0, crews.get(near.getInt(bestCrew)).skills(), null, 0);
            crews.set(near.getInt(bestCrew), moved);
            fromCrew[bestCrew] = timesOf(moved);
            return new Move(near.getInt(bestCrew), moved.place());
        }

        /** Returns the least, the second and the third time to each cell. */
        private double[][] leastTimes() {
            double[][] least = new double[3][cells.size()];
            Arrays.stream(least).forEach(times -> Arrays.fill(times, LONGEST_MILLIS));
            for (double[] times : fromCrew) {
                for (int cell = 0; cell < times.length; cell++) {
                    double time = times[cell];
                    if (time < least[2][cell]) {
                        least[2][cell] = Math.max(time, least[1][cell]);
                        least[1][cell] = Math.max(Math.min(time, least[1][cell]), least[0][cell]);
                        least[0][cell] = Math.min(time, least[0][cell]);
                    }
                }
            }
            return least;
        }

        private void leaveOut(double[] own, Cover crew, double[][] least) {
            for (int cell = 0; cell < own.length; cell++) {
                first[cell] = least[own[cell] <= least[0][cell] ? 1 : 0][cell];
                second[cell] = least[own[cell] <= least[1][cell] ? 2 : 1][cell];
            }
            Arrays.setAll(share, cell -> canDo(crew, cell) ? cells.get(cell).share() : 0);
        }

        /** Returns the next call's expected response, if the crew that is left out had these times. */
        private double expectedWith(double[] times) {
            double sum = 0;
            for (int cell = 0; cell < times.length; cell++) {
                double time = times[cell] < second[cell] ? times[cell] : second[cell];
                double others = first[cell];
                sum += share[cell]
                        * (time < others ? (1 - TAKEN) * time + TAKEN * others : (1 - TAKEN) * others + TAKEN * time);
            }
            return sum;
        }
    }
}
