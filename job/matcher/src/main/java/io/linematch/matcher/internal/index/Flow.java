package io.linematch.matcher.internal.optimum;

import io.linematch.matcher.internal.collect.PointSet;
import io.linematch.matcher.internal.collect.PointTree;
import io.linematch.matcher.internal.collect.SelfCheck;
import org.jspecify.annotations.Nullable;

/**
 * The net number of requests that cross each gap of the line rightwards: a step function, kept as its steps.
 *
 * <p>Pushing one more unit across a gap costs its length, or earns it where the flow runs the other way. A walk adds
 * that up in O(log n) for each change of the flow's sign that it has not already measured.
 */
public final class Flow extends PointTree<Flow.Profile> {
    private static final int STEP = VALUE;

    /** Pushes change the entering flow by one at a time, so a few neighbouring values cover most walks. */
    private static final int REMEMBERED_WALKS = 4;

    /** What is known of a node's stretch, from its first step to its last, until one of them changes. */
    static final class Profile {
        /** The range of the flow, less the flow that enters. */
        private long lowest = Long.MAX_VALUE;

        private long highest = Long.MIN_VALUE;
        private long end;
        /** Walks across it, by the flow that enters: long pushes tend to swing that back and forth. */
        private @Nullable Walk @Nullable [] walks;
    }

    /** A way from left to right on which a gap counts minus its length if its flow reaches a threshold, else plus. */
    static final class Walk {
        private long start;
        private long stop;
        private long entering;
        /** The flow less the threshold. */
        private long excess;

        private long at;
        private long total;
        private long least;
        private long leastAt;

        private Walk begin(long start, long stop, long entering) {
            this.start = start;
            this.stop = stop;
            this.entering = entering;
            excess = entering;
            at = start;
            total = 0;
            least = 0;
            leastAt = start;
            return this;
        }

        private void advance(long to, boolean earns) {
            total += earns ? at - to : to - at;
            at = to;
            if (total < least) {
                least = total;
                leastAt = to;
            }
        }

        private void append(Walk next) {
            if (total + next.least < least) {
                least = total + next.least;
                leastAt = next.leastAt;
            }
            total += next.total;
            at = next.at;
        }
    }

    private final Walk scratch = new Walk();
    private long source;

    public Flow() {
        super(STEP + 1, STEP + 1);
    }

    /** Adds supply at a position: +1 for a request, -1 for a server put to use. */
    public void add(long position, long supply) {
        boolean present = seek(position, 0);
        nodeAt(0).cache = null;
        for (int level = 1; level <= height(); level++) {
            Node<Profile> node = nodeAt(level);
            node.set(STEP, entryAt(level), node.get(STEP, entryAt(level)) + supply);
            node.cache = null;
        }
        if (!present) {
            insertAfterCursor(position, 0, supply);
        } else if (nodeAt(0).get(STEP, entryAt(0)) + supply == 0) {
            removeAtCursor();
        } else {
            nodeAt(0).set(STEP, entryAt(0), nodeAt(0).get(STEP, entryAt(0)) + supply);
        }
    }

    /** Returns the cost of pushing one unit from one position to another. */
    public long pushCost(long from, long to) {
        return from <= to ? -walk(from, to, 0).total : walk(to, from, 1).total;
    }

    /**
     * Returns the least cost, 0 or below, of a push to {@code target} from between {@code left} and {@code right}. If
     * it is below 0, then {@link #source} is a place where flow ends.
     */
    long cheapestPull(long target, long left, long right) {
        Walk walk = walk(left, target, 0);
        long cost = walk.least - walk.total;
        source = cost < 0 ? walk.leastAt : target;
        walk = walk(target, right, 1);
        if (walk.least < cost) {
            source = walk.leastAt;
            return walk.least;
        }
        return cost;
    }

    /** Returns where the last {@link #cheapestPull} starts. */
    long source() {
        return source;
    }

    /** Compares the steps with those of a flow built afresh, and the remembered walks with its own. */
    public void selfCheck(String what, Flow fresh) {
        checkAgainst(what, fresh);
        for (int threshold = -REMEMBERED_WALKS / 2; threshold <= REMEMBERED_WALKS / 2; threshold++) {
            SelfCheck.equal("a walk along " + what, wholeWalk(threshold), fresh.wholeWalk(threshold));
        }
    }

    private long[] wholeWalk(int threshold) {
        Walk walk = walk(-PointSet.FAR, PointSet.FAR, threshold);
        return new long[] {walk.total, walk.least, walk.leastAt};
    }

    private Walk walk(long start, long stop, int threshold) {
        Walk walk = scratch.begin(start, stop, -threshold);
        cross(root(), Long.MAX_VALUE, walk);
        walk.advance(stop, walk.excess >= 0);
        return walk;
    }

    /** Takes the walk through a node whose steps all lie below {@code end}. */
    private void cross(Node<Profile> node, long end, Walk walk) {
        int size = node.size();
        int entry = 0;
        long skipped = 0;
        while (entry + 1 < size && node.get(POSITION, entry + 1) <= walk.start) {
            skipped += node.get(STEP, entry++);
        }
        walk.excess += skipped;
        for (; entry < size && node.get(POSITION, entry) < walk.stop; entry++) {
            long position = node.get(POSITION, entry);
            if (position > walk.start) {
                walk.advance(position, walk.excess >= 0);
            }
            if (!node.isLeaf()) {
                long childEnd = entry + 1 < size ? node.get(POSITION, entry + 1) : end;
                if (position < walk.start || childEnd > walk.stop) {
                    cross(node.child(entry), childEnd, walk);
                    continue;
                }
                crossWhole(node.child(entry), walk);
            }
            walk.excess += node.get(STEP, entry);
        }
    }

    private void crossWhole(Node<Profile> node, Walk walk) {
        Profile profile = profile(node);
        long entering = walk.excess;
        if (entering + profile.lowest >= 0 || entering + profile.highest < 0) {
            walk.advance(profile.end, entering + profile.lowest >= 0);
            return;
        }
        if (profile.walks == null) {
            profile.walks = new Walk[REMEMBERED_WALKS];
        }
        @Nullable Walk[] walks = profile.walks;
        int slot = Math.floorMod(entering, REMEMBERED_WALKS);
        Walk known = walks[slot];
        if (known == null || known.entering != entering) {
            known = (known == null ? new Walk() : known).begin(walk.at, Long.MAX_VALUE, entering);
            cross(node, Long.MAX_VALUE, known);
            walks[slot] = known;
        }
        walk.append(known);
    }

    private Profile profile(Node<Profile> node) {
        if (node.cache != null) {
            return node.cache;
        }
        Profile profile = new Profile();
        long flow = 0;
        for (int entry = 0; entry < node.size(); entry++) {
            Profile child = node.isLeaf() ? null : profile(node.child(entry));
            long step = node.get(STEP, entry);
            profile.lowest = Math.min(profile.lowest, flow + (child == null ? step : child.lowest));
            profile.highest = Math.max(profile.highest, flow + (child == null ? step : child.highest));
            profile.end = child == null ? node.get(POSITION, entry) : child.end;
            flow += step;
        }
        node.cache = profile;
        return profile;
    }

    @Override
    protected void summarize(Node<Profile> parent, int entry) {
        Node<Profile> child = parent.child(entry);
        long sum = 0;
        for (int i = 0; i < child.size(); i++) {
            sum += child.get(STEP, i);
        }
        parent.set(STEP, entry, sum);
        child.cache = null;
    }
}
