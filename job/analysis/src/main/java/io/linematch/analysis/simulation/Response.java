package io.linematch.analysis.simulation;

import org.jspecify.annotations.Nullable;

/** What became of one call. */
public final class Response {
    private static final long NEVER = Long.MAX_VALUE;

    private final Call call;
    long reachedAt = NEVER;
    int moves;
    double driven;

    @Nullable
    Long gaveUpAt;

    @Nullable
    String recordedCrew;

    @Nullable
    SimulatedCrew crew;

    Response(Call call) {
        this.call = call;
    }

    static Response asObserved(Call call) {
        Response response = new Response(call);
        response.reachedAt = call.time() + Math.round(60_000 * call.observed());
        return response;
    }

    public boolean isWithin(double minutes) {
        return isReached() && minutes() <= minutes;
    }

    public Call call() {
        return call;
    }

    public boolean isReached() {
        return reachedAt != NEVER;
    }

    /** Returns the minutes from the call's arrival to its crew's. It has been reached. */
    public double minutes() {
        return (double) (reachedAt - call.time()) / 60_000;
    }

    /** Returns how often it lost or changed its crew. */
    public int moves() {
        return moves;
    }

    public boolean gaveUp() {
        return gaveUpAt != null;
    }

    /** Returns the minutes after which it gave up, if it did. */
    public @Nullable Double gaveUpAfter() {
        return gaveUpAt == null ? null : (double) (gaveUpAt - call.time()) / 60_000;
    }

    /** Returns how far the crew that came drove for it. */
    public double driven() {
        return driven;
    }

    /** Returns the crew that came, if one did. */
    public @Nullable String crew() {
        return crew == null ? recordedCrew : crew.id;
    }
}
