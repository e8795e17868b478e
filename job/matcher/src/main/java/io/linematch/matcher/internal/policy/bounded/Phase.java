package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.model.Matching;

/** How {@code bounded} weighs its choices. The figures were tuned on the benchmark workloads; none affects the bound. */
enum Phase {
    /** Requests mostly stay, so the servers that the optimum uses now it will go on using: follow it. */
    FILLING(1, 24),
    /** Requests come and go, or wait for new servers, so the optimum's choice soon changes: take what pays today. */
    TURNING_OVER(12, 4);

    /** Of 16 parts, how many an arrival gives to plain distance; the rest go to the cost once edges are untangled. */
    final int distanceParts;
    /** An unexamined edge is expected to save its length for moves of this weight. */
    final int estimatedWeight;

    Phase(int distanceParts, int estimatedWeight) {
        this.distanceParts = distanceParts;
        this.estimatedWeight = estimatedWeight;
    }

    static Phase of(Matching matching) {
        return matching.departures() > matching.assigned() / 16 || !matching.hasFreePlace() ? TURNING_OVER : FILLING;
    }
}
