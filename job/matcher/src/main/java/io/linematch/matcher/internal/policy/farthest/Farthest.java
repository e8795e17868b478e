package io.linematch.matcher.internal.policy.farthest;

import io.linematch.matcher.internal.collect.SelfCheck;
import io.linematch.matcher.internal.index.ServerSet;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.store.Table;
import io.linematch.matcher.internal.strategy.PolicyDescriptor;
import io.linematch.matcher.internal.strategy.Strategy;
import it.unimi.dsi.fastutil.ints.IntList;

/**
 * At most 3 times the optimum, with at most n(log₂ n + 2) moves for n requests: the guarantees of Gupta, Krishnaswamy and
 * Sandeep, <cite>PERMUTATION Strikes Back</cite>. docs/proofs.md has the proof of this version.
 *
 * <p>An edge is <em>forward</em> if its server is right of its request. For an arrival at c:
 *
 * <ol>
 * <li>Take the server s that the optimum has just taken up. If s ≥ c, that is all.
 * <li>Otherwise cover as much of the stretch from s to c as forward edges can, each time with the one that reaches farthest.
 * <li>Give s to the first request of the cover, its server to the next, and the last one's to the arrival.
 * </ol>
 *
 * <p>An arrival takes one push of the optimum, and O(log n) for each move.
 */
public final class Farthest implements Strategy {
    public static final PolicyDescriptor<Table> DESCRIPTOR = new PolicyDescriptor<>() {
        @Override
        public Table newFacts() {
            return Table.empty();
        }

        @Override
        public Strategy start(Context context, Table facts) {
            return new Farthest(context);
        }
    };

    private final Matching matching;
    private final Requests requests;
    private final ForwardEdges forward;

    /** The output uses the very servers that the optimum does. */
    private final ServerSet free;

    private int takenUp;

    private Farthest(Context context) {
        matching = context.matching();
        requests = matching.requests();
        forward = new ForwardEdges(context.optimum().index(), matching);
        free = new ServerSet(context.optimum().index(), ServerSet.Kind.FREE_IN_OPTIMUM);
        context.optimum().onLoadChange(server -> takenUp = server);
    }

    @Override
    public void assign(int arrival) {
        int server = takenUp;
        IntList cover = forward.cover(matching.servers().position(server), requests.position(arrival));
        for (int i = 0; i < cover.size(); i++) {
            int request = cover.getInt(i);
            int vacated = requests.server(request);
            forward.remove(request);
            matching.place(request, server, Reason.CHAINED);
            forward.addIfForward(request);
            server = vacated;
        }
        matching.place(arrival, server, null);
        forward.addIfForward(arrival);
    }

    @Override
    public int nearestFree(long position) {
        return free.nearest(position);
    }

    @Override
    public void selfCheck() {
        forward.selfCheck();
        for (int server : matching.servers().rows()) {
            SelfCheck.equal(
                    "how far the output's use of a server is above the optimum's",
                    matching.servers().overuse(server),
                    0);
        }
    }
}
