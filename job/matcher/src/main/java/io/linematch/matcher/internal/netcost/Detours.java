package io.linematch.matcher.internal.netcost;

import io.linematch.matcher.internal.model.Reason;
import it.unimi.dsi.fastutil.ints.IntArrayList;

/**
 * The output, as a function of settled and the frozen set. A frozen request has the seat that it is frozen on. Any
 * other starts at its settled seat and, while a frozen request is on that, goes on to that one's settled seat. Only
 * the chains that an arrival touched are followed again.
 */
public final class Detours {
    /** Told where each affected request now belongs. */
    public interface Listener {
        void belongs(int arrival, int seat, Reason reason);
    }

    private final Seats seats;
    private final IntArrayList resettled = new IntArrayList(4);
    private final IntArrayList toggled = new IntArrayList(0);
    /** Seats that were frozen on or thawed: a chain may end at them, or pass through. */
    private final IntArrayList junctions = new IntArrayList(0);

    public Detours(Seats seats) {
        this.seats = seats;
    }

    public void settle(int arrival, int seat) {
        seats.setSettled(arrival, seat);
        resettled.add(arrival);
    }

    public void freeze(int arrival, int seat) {
        seats.freeze(arrival, seat);
        toggled.add(arrival);
        junctions.add(seat);
    }

    public void thaw(int arrival) {
        junctions.add(seats.frozenOn(arrival));
        toggled.add(arrival);
        seats.thaw(arrival);
    }

    /** Reports every request whose seat may have changed since the last call, once each. Call it once an arrival. */
    public void publish(Reason whenResettled, Listener listener) {
        for (int i = 0; i < toggled.size(); i++) {
            int arrival = toggled.getInt(i);
            if (seats.isFrozen(arrival)) {
                listener.belongs(arrival, seats.frozenOn(arrival), Reason.FROZEN);
            } else {
                publishChain(arrival, Reason.THAWED, listener);
            }
        }
        for (int i = 0; i < resettled.size(); i++) {
            if (!seats.isFrozen(resettled.getInt(i))) {
                publishChain(resettled.getInt(i), whenResettled, listener);
            }
        }
        for (int i = 0; i < resettled.size(); i++) {
            publishChain(resettled.getInt(i), Reason.DETOUR, listener);
        }
        for (int i = 0; i < junctions.size(); i++) {
            publishChain(seats.settledHolder(junctions.getInt(i)), Reason.DETOUR, listener);
        }
        resettled.clear();
        toggled.clear();
        junctions.clear();
    }

    /** Returns a request's seat in the output. */
    public int seatOf(int arrival) {
        return seats.isFrozen(arrival) ? seats.frozenOn(arrival) : destination(arrival);
    }

    /** Returns the seat where a request that is not frozen ends up. */
    public int destination(int arrival) {
        int seat = seats.settled(arrival);
        while (seats.frozenHolder(seat) >= 0) {
            seat = seats.settled(seats.frozenHolder(seat));
        }
        return seat;
    }

    /** Walks back to the one request whose detour passes this one, if it has not been reported yet. */
    private void publishChain(int member, Reason reason, Listener listener) {
        for (int arrival = member; seats.visit(arrival); arrival = seats.settledHolder(seats.frozenOn(arrival))) {
            if (!seats.isFrozen(arrival)) {
                listener.belongs(arrival, destination(arrival), reason);
                return;
            }
        }
    }
}
