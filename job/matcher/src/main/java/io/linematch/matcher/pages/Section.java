package io.linematch.matcher.pages;

/** The named parts of a line's stored state. The names belong to the stored format. */
public enum Section {
    /** One page: settings, counters, and how many pages the other sections have. */
    HEADER("header"),
    /** Each server's id, position and capacity, and how much of it the optimum uses. */
    SERVERS("servers"),
    /** Each request's id, position, server, pin, priority and place in the queue. */
    REQUESTS("requests"),
    /** The policy's own table. Under the paper's policies: M′, M*, settled, the frozen set, prices and aggregate intervals. */
    MATCHINGS("matchings"),
    /** On a cut line: where each server id is. */
    SERVER_DIRECTORY("server-directory"),
    /** On a cut line: where each request id is. */
    REQUEST_DIRECTORY("request-directory"),
    /** When each request that has a {@code releaseAt} is due. */
    EXPIRIES("expiries"),
    /** The latest {@code dedupeId}s, numbered. */
    DEDUPE_IDS("dedupe-ids"),
    /** When each request that has a {@code giveUpAt} stops waiting. */
    GIVE_UPS("give-ups"),
    /** On a cut line: the {@code dedupeId}s of the pins that a region above 0 may have rejected. */
    UNCONFIRMED_PINS("unconfirmed-pins"),
    /** When each slot that is still open closes. */
    SLOT_CLOSINGS("slot-closings"),
    /** When each slot that has a {@code retireAt} retires. */
    SLOT_ENDS("slot-ends");

    private final String stateName;

    Section(String stateName) {
        this.stateName = stateName;
    }

    public String stateName() {
        return stateName;
    }
}
