package io.linematch.matcher.internal.policy;

/** A strategy that also copes with departures, pins and changing servers. */
public interface LiveStrategy extends Strategy {
    /** A movable request is about to leave its server or be pinned to it. */
    void forget(int request);

    /** A server has come, lost a request, or had its capacity set to 0 because it is leaving. */
    void serverChanged(int server);

    /** Makes the moves that the policy's estimate needs, once the event is applied and the waiting are served. */
    void restoreBound();
}
