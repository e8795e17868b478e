package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.collect.MinHeap;
import io.linematch.matcher.internal.collect.SelfCheck;
import io.linematch.matcher.internal.model.Requests;

/** The movable requests near which a repair may pay, the highest estimated saving first. */
final class RepairCandidates {
    private final Requests requests;
    /** Holds outdated entries too; one counts only while it equals its request's estimate. */
    private final MinHeap heap = new MinHeap();

    RepairCandidates(Requests requests) {
        this.requests = requests;
        refill();
    }

    void set(int request, long estimate) {
        if (requests.estimate(request) == estimate) {
            return;
        }
        requests.setEstimate(request, estimate);
        if (heap.size() > 2 * requests.size() + 16) {
            refill();
        } else if (estimate > 0) {
            heap.push(-estimate, request);
        }
    }

    /** Returns the request with the highest estimate, or -1. */
    int best() {
        while (!heap.isEmpty()) {
            if (requests.has(heap.top()) && requests.estimate(heap.top()) == -heap.topKey()) {
                return heap.top();
            }
            heap.pop();
        }
        return -1;
    }

    void selfCheck() {
        SelfCheck.equal("the best candidate for a repair", best(), new RepairCandidates(requests).best());
        for (int request : requests.rows()) {
            SelfCheck.that(
                    requests.estimate(request) == 0 || requests.isMovable(request),
                    "a request that cannot move is a candidate");
        }
    }

    private void refill() {
        heap.clear();
        for (int request : requests.rows()) {
            if (requests.estimate(request) > 0) {
                heap.push(-requests.estimate(request), request);
            }
        }
    }
}
