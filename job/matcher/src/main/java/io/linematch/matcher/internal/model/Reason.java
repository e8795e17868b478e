package io.linematch.matcher.internal.model;

import java.util.Locale;

/** Why a request moved, waits or left. */
public enum Reason {
    /** A recourse step gave it its server in M*. */
    SETTLED,
    /** Its M′ edge became negligible, so it went back to it. */
    FROZEN,
    /** Its M′ edge stopped being negligible. */
    THAWED,
    /** It made way for a frozen request, or no longer has to. */
    DETOUR,
    /** It lay on the new request's augmenting path. */
    AUGMENTED,
    /** Its edge pointed against that of an arrival, and it passed its server on. */
    CHAINED,
    /** The cost had passed 1+ε times the optimum. */
    REPAIR,
    /** Its server left. */
    RETIRED,
    /** Its {@code releaseAt} came. */
    EXPIRED,
    /** A request of higher priority took its place. */
    PREEMPTED,
    /** Its server's capacity fell, or another request was pinned to that server. */
    DISPLACED,
    /** An arrival gained more from its server. */
    DIVERTED,
    /** It was pinned to a named server. */
    PINNED,
    /** Its {@code giveUpAt} came while it waited. */
    GAVE_UP,
    /** It has just come to a region that has no capacity at all. */
    NO_SERVERS,
    /** It has just come, and every free place is too far away. */
    OUT_OF_REACH,
    /** It has just come, and no place is free. */
    ALL_BUSY,
    /** It waits beside a free crew, as one that is at work should reach it sooner. */
    CREW_DUE,
    /** No crew has its needs, or its own no longer has. */
    NO_SKILL,
    /** Its crew has not been heard of for too long. */
    SILENT,
    /** Its crew will not take it. */
    DECLINED,
    /** Its crew is making no progress. */
    STALLED,
    /** Its slot has retired after it started. */
    SERVED;

    private final String label = name().toLowerCase(Locale.ROOT);

    public String label() {
        return label;
    }

    /** Returns whether the request's own event gives this reason, which then holds even if it had no server. */
    public boolean isOwn() {
        return switch (this) {
            case EXPIRED, PINNED, GAVE_UP, NO_SERVERS, OUT_OF_REACH, ALL_BUSY, CREW_DUE, NO_SKILL -> true;
            default -> false;
        };
    }
}
