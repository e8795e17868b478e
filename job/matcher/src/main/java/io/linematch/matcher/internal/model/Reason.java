package io.linematch.matcher.internal.model;

import java.util.Locale;

/** Why a request moved, lost its server or left. */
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
    /** It was pinned to a named server. */
    PINNED;

    private final String label = name().toLowerCase(Locale.ROOT);

    public String label() {
        return label;
    }
}
