package io.linematch.matcher.internal.distance;

import io.linematch.matcher.internal.model.Journal;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.policy.ActivePolicy;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Setting;
import java.util.Arrays;

/** Counts how often each request is repaired or diverted, and fixes it on its server once its line allows no more. */
final class MoveLimit {
    private final Matching matching;
    private final Requests requests;
    private final ActivePolicy policy;

    private final Edges edges;

    MoveLimit(Matching matching, ActivePolicy policy, Edges edges) {
        this.edges = edges;
        this.matching = matching;
        this.policy = policy;
        requests = matching.requests();
    }

    /** Fixes those of the step's requests that it leaves with no moves. Returns whether there were any. */
    boolean fixThoseOutOfMoves() {
        if (limit() == 0) {
            return false;
        }
        Journal journal = matching.journal();
        boolean changed = false;
        for (Journal.Entry entry : journal.entries()) {
            changed |= mark(entry.request, journal.isChosenMove(entry) ? 1 : 0);
        }
        return changed;
    }

    /** Counts a net change of the step that has ended. */
    void count(Journal.Entry change) {
        if (limit() > 0 && matching.journal().isChosenMove(change)) {
            requests.countMove(change.request);
        }
    }

    /** Follows the policy's settings, which have just replaced these. */
    void configure(LineSettings before) {
        if (before.get(Setting.MOVES_PER_REQUEST) != limit()) {
            markAll();
        }
    }

    void markAll() {
        Arrays.stream(requests.rows()).forEach(request -> mark(request, 0));
    }

    private boolean mark(int request, int uncounted) {
        boolean outOfMoves = limit() > 0 && requests.moves(request) + uncounted >= limit();
        boolean changes = requests.server(request) >= 0 && outOfMoves != requests.isOutOfMoves(request);
        if (changes) {
            edges.setFixed(request, requests.isPinned(request), outOfMoves);
        }
        return changes;
    }

    private int limit() {
        return policy.settings().get(Setting.MOVES_PER_REQUEST);
    }
}
