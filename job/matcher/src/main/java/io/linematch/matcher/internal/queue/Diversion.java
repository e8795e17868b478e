package io.linematch.matcher.internal.queue;

import io.linematch.matcher.internal.collect.RangeMinimum;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Setting;
import java.util.Arrays;

/**
 * Finds the request whose server an arrival gains most from. The gain is that request's score less the arrival's, so for an
 * arrival at x it is greatest where score + s is, among servers at s ≤ x, or score − s among those at s ≥ x.
 */
final class Diversion {
    private final Matching matching;
    private final Requests requests;
    private final Scores scores;
    private final long reach;
    private final Score saving;

    // The movable requests at their servers' positions: the lowest priority first, then the greatest gain, then the
    // latest.
    private final RangeMinimum forArrivalsToTheRight = new RangeMinimum();
    private final RangeMinimum forArrivalsToTheLeft = new RangeMinimum();

    /** A line that always has room never needs the indexes. */
    private boolean built;

    Diversion(LineSettings settings, Matching matching, Scores scores) {
        this.matching = matching;
        this.scores = scores;
        requests = matching.requests();
        reach = settings.reach();
        saving = Score.of(settings.ticks(Setting.DIVERT_SAVING));
    }

    /** Returns -1 if no gain is enough. Nobody of a lower priority than the arrival's is in its reach. */
    int loserTo(int arrival) {
        build();
        long position = requests.position(arrival);
        int loser = -1;
        Score most = saving;
        for (int request : new int[] {
            forArrivalsToTheRight.least(position - reach, position),
            forArrivalsToTheLeft.least(position, position + reach)
        }) {
            if (request >= 0 && requests.priority(request) == requests.priority(arrival)) {
                long server = matching.serverPosition(request);
                Score gain = scores.of(request, server)
                        .plus(scores.of(arrival, server).negated());
                if (gain.compareTo(most) > 0
                        || (loser >= 0 && gain.equals(most) && requests.rank(request) > requests.rank(loser))) {
                    loser = request;
                    most = gain;
                }
            }
        }
        return loser;
    }

    void update(int request) {
        if (!built) {
            return;
        }
        if (!requests.isMovable(request)) {
            forArrivalsToTheRight.remove(request);
            forArrivalsToTheLeft.remove(request);
            return;
        }
        long server = matching.serverPosition(request);
        Score negated = scores.of(request, server).negated();
        put(forArrivalsToTheRight, request, server, negated.plus(-server));
        put(forArrivalsToTheLeft, request, server, negated.plus(server));
    }

    long heapBytes() {
        return 2 * forArrivalsToTheRight.heapBytes();
    }

    void checkAgainst(Diversion fresh) {
        if (built) {
            fresh.build();
            forArrivalsToTheRight.checkAgainst("the requests to divert", fresh.forArrivalsToTheRight);
            forArrivalsToTheLeft.checkAgainst("the requests to divert", fresh.forArrivalsToTheLeft);
        }
    }

    private void put(RangeMinimum side, int request, long server, Score key) {
        side.put(request, server, requests.priority(request), key.high(), key.low(), -requests.rank(request));
    }

    private void build() {
        if (!built) {
            built = true;
            Arrays.stream(requests.rowsByPosition()).forEach(this::update);
        }
    }
}
