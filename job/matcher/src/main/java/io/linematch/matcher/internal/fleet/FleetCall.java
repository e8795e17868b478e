package io.linematch.matcher.internal.fleet;

import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a fleet knows of one request. Times are epoch milliseconds. */
final class FleetCall {
    final String id;
    int row;

    /** As it was sent, though a plain road pays it no heed. */
    int direction;

    List<String> needs = List.of();
    List<String> declinedBy = List.of();

    @Nullable
    Long destination;

    @Nullable
    Long doneAt;

    @Nullable
    Long giveUpAt;

    /** When its work began; null until it is first pinned. */
    @Nullable
    Long pinnedAt;

    /** Since when it has been waiting beside a free crew; null if it is not. */
    @Nullable
    Long besideSince;

    /** How long it did so before that. */
    long besideMillis;

    /** It has waited beside a free crew for as long as it may. */
    boolean outOfPatience;

    // The crew and the time of the last order about it, and the first time that any gave.
    @Nullable
    String toldCrew;

    @Nullable
    Long toldEta;

    @Nullable
    Long firstEta;

    /** Whether that last order still holds. */
    boolean expected;

    /** Whether a dispatcher has chosen its crew, which then keeps it. */
    boolean held;

    /** Whether it has left a crew that had stalled. It does so only once: in a jam, the next is stuck too. */
    boolean leftStalled;

    // The rest is not stored.
    Place place;
    long needBits;
    int priority;
    long rank;
    boolean pinned;
    boolean released;

    @Nullable
    Crew crew;

    /** Within a decision: the crew that it falls to, which may be at work. */
    @Nullable
    Start planned;

    /** Within a decision: no crew at work would be sooner than a free one. */
    boolean mustNotWait;

    /** Within a decision: its crew has stalled, and another is free to take it. */
    boolean mayLeaveStalled;

    FleetCall(String id, int row, Place place) {
        this.id = id;
        this.row = row;
        this.place = place;
    }

    /** Returns whether the same crews can do both, by the same ways. */
    boolean isLike(FleetCall other) {
        return place.equals(other.place) && needBits == other.needBits && declinedBy.equals(other.declinedBy);
    }

    void write(PageWriter out) {
        out.number(direction);
        out.texts(needs);
        out.texts(declinedBy);
        out.optionalNumber(destination);
        out.optionalNumber(doneAt);
        out.optionalNumber(giveUpAt);
        out.optionalNumber(pinnedAt);
        out.optionalNumber(besideSince);
        out.number(besideMillis);
        out.flag(outOfPatience);
        out.optionalText(toldCrew);
        out.optionalNumber(toldEta);
        out.optionalNumber(firstEta);
        out.flag(expected);
        out.flag(held);
        out.flag(leftStalled);
    }

    static FleetCall read(String id, int row, long position, Road road, PageReader in) {
        int direction = in.integer();
        FleetCall call = new FleetCall(id, row, road.place(position, direction));
        call.direction = direction;
        call.needs = in.texts();
        call.declinedBy = in.texts();
        call.destination = in.optionalNumber();
        call.doneAt = in.optionalNumber();
        call.giveUpAt = in.optionalNumber();
        call.pinnedAt = in.optionalNumber();
        call.besideSince = in.optionalNumber();
        call.besideMillis = in.number();
        call.outOfPatience = in.flag();
        call.toldCrew = in.optionalText();
        call.toldEta = in.optionalNumber();
        call.firstEta = in.optionalNumber();
        call.expected = in.flag();
        call.held = in.version() >= 5 && in.flag();
        call.leftStalled = in.version() >= 5 && in.flag();
        return call;
    }
}
