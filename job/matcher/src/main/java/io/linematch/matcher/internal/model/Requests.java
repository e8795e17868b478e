package io.linematch.matcher.internal.model;

import io.linematch.matcher.internal.store.OptionalColumn;
import io.linematch.matcher.internal.store.PointTable;
import io.linematch.matcher.pages.Section;

/** A region's requests, assigned or waiting. */
public final class Requests extends PointTable {
    private static final int TURN = FIRST_COLUMN;
    private static final int SERVER = TURN + 2;
    private static final int FLAGS = SERVER + 1;
    private static final int ESTIMATE = FLAGS + 1;
    private static final int ALWAYS_STORED_WIDTH = ESTIMATE + 2;
    private static final int PRIORITY = ALWAYS_STORED_WIDTH;
    private static final int STORED_WIDTH = PRIORITY + 1;

    private static final int NEXT_ON_SERVER = STORED_WIDTH;
    private static final int PREVIOUS_ON_SERVER = NEXT_ON_SERVER + 1;
    private static final int TOUCH = PREVIOUS_ON_SERVER + 1;
    private static final int WIDTH = TOUCH + 1;

    // The bits of the flags.
    private static final int PINNED = 1;
    private static final int OUT_OF_MOVES = 2;
    private static final int LEAVING = 4;
    private static final int PINNED_BY_SLOT = 8;
    private static final int CAME_TO_WAIT = 16;

    private final OptionalColumn arrivalTime = optionalColumn(3, 4);
    private final OptionalColumn moves = optionalColumn(3, 4);
    private final OptionalColumn ownRank = optionalColumn(3, 4);

    public Requests(Section section) {
        super(section, ALWAYS_STORED_WIDTH, STORED_WIDTH, WIDTH);
    }

    /** Returns the request's place in the queue for servers; the lowest goes first. */
    public long rank(int request) {
        return getLong(request, TURN);
    }

    public void setRank(int request, long rank) {
        setLong(request, TURN, rank);
    }

    public int priority(int request) {
        return get(request, PRIORITY);
    }

    public void setPriority(int request, int priority) {
        set(request, PRIORITY, priority);
    }

    /** Gives a waiting request an earlier rank, until {@link #restoreRank}. */
    public void lendRank(int request, long rank) {
        ownRank.set(request, rank(request));
        setRank(request, rank);
    }

    public void restoreRank(int request) {
        if (ownRank.get(request) != 0) {
            setRank(request, ownRank.get(request));
            ownRank.set(request, 0);
        }
    }

    /** Returns when the request came, in epoch milliseconds; 0 if its line had seen no time. */
    public long arrivalTime(int request) {
        return arrivalTime.get(request);
    }

    public void setArrivalTime(int request, long time) {
        arrivalTime.set(request, time);
    }

    /** Returns how often it has been repaired or diverted while its line limited that. */
    public long moves(int request) {
        return moves.get(request);
    }

    public void countMove(int request) {
        moves.set(request, moves(request) + 1);
    }

    /** Orders requests by the higher priority, and then by the lower rank. */
    public int compareTurns(int a, int b) {
        return priority(a) != priority(b) ? Integer.compare(priority(b), priority(a)) : Long.compare(rank(a), rank(b));
    }

    /** Returns the request's server, or -1 while it waits. */
    public int server(int request) {
        return get(request, SERVER) - 1;
    }

    void setServer(int request, int server) {
        set(request, SERVER, server + 1);
    }

    public boolean isPinned(int request) {
        return has(request, PINNED);
    }

    /** Returns whether the request has a server, and has used up the moves that its line allows. */
    public boolean isOutOfMoves(int request) {
        return has(request, OUT_OF_MOVES);
    }

    /** Returns whether the policy and the optimum must leave the request where it is, for either reason. */
    public boolean isFixed(int request) {
        return has(request, PINNED | OUT_OF_MOVES);
    }

    void setFixed(int request, boolean pinned, boolean outOfMoves) {
        set(
                request,
                FLAGS,
                (get(request, FLAGS) & (LEAVING | (pinned ? PINNED_BY_SLOT : 0)))
                        | (pinned ? PINNED : 0)
                        | (outOfMoves ? OUT_OF_MOVES : 0));
    }

    /** Returns whether the request is due to leave before the line's next event, and so has no claim to a server. */
    public boolean isLeaving(int request) {
        return has(request, LEAVING);
    }

    public void setLeaving(int request, boolean leaving) {
        setFlag(request, LEAVING, leaving);
    }

    /** Returns whether only its slot's closing has pinned it. */
    public boolean isPinnedBySlot(int request) {
        return has(request, PINNED_BY_SLOT);
    }

    public void setPinnedBySlot(int request, boolean bySlot) {
        setFlag(request, PINNED_BY_SLOT, bySlot);
    }

    /** In a line's directory: returns whether the request came to a region that was full. */
    public boolean cameToWait(int request) {
        return has(request, CAME_TO_WAIT);
    }

    public void setCameToWait(int request, boolean waits) {
        setFlag(request, CAME_TO_WAIT, waits);
    }

    private void setFlag(int request, int flag, boolean value) {
        set(request, FLAGS, (get(request, FLAGS) & ~flag) | (value ? flag : 0));
    }

    private boolean has(int request, int flags) {
        return (get(request, FLAGS) & flags) != 0;
    }

    /** Returns whether the request has a server, and the policy may give it another. */
    public boolean isMovable(int request) {
        return server(request) >= 0 && !isFixed(request);
    }

    /** Returns the saving per move that the policy expects from repairing this request. A fact, since it orders the repairs. */
    public long estimate(int request) {
        return getLong(request, ESTIMATE);
    }

    public void setEstimate(int request, long estimate) {
        setLong(request, ESTIMATE, estimate);
    }

    int nextOnServer(int request) {
        return get(request, NEXT_ON_SERVER);
    }

    void setNextOnServer(int request, int next) {
        set(request, NEXT_ON_SERVER, next);
    }

    int previousOnServer(int request) {
        return get(request, PREVIOUS_ON_SERVER);
    }

    void setPreviousOnServer(int request, int previous) {
        set(request, PREVIOUS_ON_SERVER, previous);
    }

    /** Returns where the current step's journal has this request, or -1. */
    int touch(int request) {
        return get(request, TOUCH) - 1;
    }

    void setTouch(int request, int index) {
        set(request, TOUCH, index + 1);
    }
}
