package io.linematch.matcher.internal.index;

import static io.linematch.matcher.internal.collect.PointTree.POSITION;
import static java.util.Objects.requireNonNull;

import io.linematch.matcher.internal.collect.PointTree;
import io.linematch.matcher.internal.collect.PointTree.Node;
import io.linematch.matcher.internal.collect.SelfCheck;
import org.jspecify.annotations.Nullable;

/**
 * The net number of requests that cross each gap of the line rightwards: a step function, whose steps are in the {@link LineIndex}.
 *
 * <p>Pushing one more unit across a gap costs its length, or earns it where the flow runs the other way. A walk adds
 * that up in O(log n) for each change of the flow's sign that it has not already measured.
 */
public final class Flow {

    /** Pushes change the entering flow by one at a time, so a few neighbouring values cover most walks. */
    private static final int REMEMBERED_WALKS = 4;

    /** A node's profile in each of the two flows. */
    static final class Profiles {
        private @Nullable Profile ofOptimum;
        private @Nullable Profile ofOutput;
    }

    /** What is known of a node's stretch, from its first step to its last, until one of them changes. */
    private static final class Profile {
        /** The range of the flow, less the flow that enters. */
        private long lowest = Long.MAX_VALUE;

        private long highest = Long.MIN_VALUE;
        private long end;
        /** Walks across it, by the flow that enters: long pushes tend to swing that back and forth. */
        private @Nullable Walk @Nullable [] walks;
    }

    /** A way from left to right on which a gap counts minus its length if its flow reaches a threshold, else plus. */
    static final class Walk {
        private long stop;
        private long entering;
        /** The flow less the threshold. */
        private long excess;

        private long at;
        private long total;
        private long least;
        private long leastAt;

        private Walk begin(long start, long stop, long entering) {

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

    private final LineIndex index;

    /** Where this flow's step starts in the index's column: the optimum has the lower half, and the output the upper. */
    private final int shift;

    private final Walk scratch = new Walk();
    private long source;

    private Flow(LineIndex index, int shift) {
        this.index = index;
        this.shift = shift;
    }

    public static Flow ofOptimum(LineIndex index) {
        return new Flow(index, 0);
    }

    public static Flow ofOutput(LineIndex index) {
        return new Flow(index, Integer.SIZE);
    }

    /** Adds a request, with a count of 1, or takes it out, with -1. */
    public void addRequest(long position, int request, int count) {
        add(position, LineIndex.REQUEST_HANDLES + request, count);
    }

    /** Adds to the number of requests that end at a server. */
    public void addLoad(long position, int server, int count) {
        add(position, server, -count);
    }

    private void add(long position, long handle, long supply) {
        index.open(position, handle);
        index.addSteps(supply << shift);
        index.removeIfEmpty();
    }

    /** A negative lower half borrows from the upper, which the sign's bit gives back. */
    private int step(long steps) {
        return (int) (shift == 0 ? steps : (steps - (int) steps) >> shift);
    }

    /** Returns the cost of pushing one unit from one position to another. */
    public long pushCost(long from, long to) {
        return from <= to ? -walk(from, to, 0).total : walk(to, from, 1).total;
    }

    /**
     * Returns the least cost, 0 or below, of a push to {@code target} from between {@code left} and {@code right}. If
     * it is below 0, then {@link #source} is a place where flow ends.
     */
    public long cheapestPull(long target, long left, long right) {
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
    public long source() {
        return source;
    }

    /** Compares the steps with those of a flow built afresh, and the remembered walks with its own. */
    public void selfCheck(String what, Flow fresh) {
        index.checkAgainst(what, fresh.index, (steps, detail) -> step(steps));
        for (int threshold = -REMEMBERED_WALKS / 2; threshold <= REMEMBERED_WALKS / 2; threshold++) {
            SelfCheck.equal("a walk along " + what, wholeWalk(threshold), fresh.wholeWalk(threshold));
        }
    }

    private long[] wholeWalk(int threshold) {
        Walk walk = walk(-PointTree.FAR, PointTree.FAR, threshold);
        return new long[] {walk.total, walk.least, walk.leastAt};
    }

    /** Starts at the index's cursor, and climbs only as far as the way leads. */
    private Walk walk(long start, long stop, int threshold) {
        index.seek(start, Long.MAX_VALUE);
        Walk walk = scratch.begin(start, stop, step(index.stepsSoFar()) - threshold);
        int level = 0;
        while (level <= index.height()
                && cross(index.nodeAt(level), index.entryAt(level) + 1, endOfNodeAt(level), walk)) {
            level++;
        }
        walk.advance(stop, walk.excess >= 0);
        return walk;
    }

    /** Returns a position that no entry of the cursor's node at a level lies beyond. */
    private long endOfNodeAt(int level) {
        for (int above = level + 1; above <= index.height(); above++) {
            if (index.entryAt(above) + 1 < index.nodeAt(above).size()) {
                return index.nodeAt(above).get(POSITION, index.entryAt(above) + 1);
            }
        }
        return Long.MAX_VALUE;
    }

    /** Takes the walk through a node from an entry on, and returns whether it goes further. No entry lies beyond the end. */
    private boolean cross(Node<Profiles> node, int from, long end, Walk walk) {
        int size = node.size();
        for (int entry = from; entry < size && node.get(POSITION, entry) < walk.stop; entry++) {
            walk.advance(node.get(POSITION, entry), walk.excess >= 0);
            if (!node.isLeaf()) {
                long childEnd = entry + 1 < size ? node.get(POSITION, entry + 1) : end;
                if (childEnd > walk.stop) {
                    return cross(node.child(entry), 0, childEnd, walk);
                }
                crossWhole(node.child(entry), walk);
            }
            walk.excess += step(node.get(LineIndex.STEPS, entry));
        }
        return end < walk.stop;
    }

    private void crossWhole(Node<Profiles> node, Walk walk) {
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
            cross(node, 0, Long.MAX_VALUE, known);
            walks[slot] = known;
        }
        walk.append(known);
    }

    private Profile profile(Node<Profiles> node) {
        if (node.cache == null) {
            node.cache = new Profiles();
        }
        Profiles known = node.cache;
        if (shift == 0 && known.ofOptimum == null) {
            known.ofOptimum = measure(node);
        } else if (shift != 0 && known.ofOutput == null) {
            known.ofOutput = measure(node);
        }
        return requireNonNull(shift == 0 ? known.ofOptimum : known.ofOutput);
    }

    private Profile measure(Node<Profiles> node) {
        Profile profile = new Profile();
        long flow = 0;
        for (int entry = 0; entry < node.size(); entry++) {
            Profile child = node.isLeaf() ? null : profile(node.child(entry));
            long step = step(node.get(LineIndex.STEPS, entry));
            profile.lowest = Math.min(profile.lowest, flow + (child == null ? step : child.lowest));
            profile.highest = Math.max(profile.highest, flow + (child == null ? step : child.highest));
            profile.end = child == null ? node.get(POSITION, entry) : child.end;
            flow += step;
        }
        return profile;
    }
}
