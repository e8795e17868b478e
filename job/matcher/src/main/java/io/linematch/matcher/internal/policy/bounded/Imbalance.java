package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.collect.PointTree;
import io.linematch.matcher.internal.index.LineIndex;
import io.linematch.matcher.internal.index.ServerSet;
import io.linematch.matcher.internal.model.Servers;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The servers that the output uses more than the optimum does, and those that it uses less. */
final class Imbalance {
    /** A server that the output uses too much, and one that it uses too little. */
    record Pair(int surplus, int deficit) {}

    private final Servers servers;
    private final ServerSet overused;
    private final ServerSet underused;

    Imbalance(LineIndex index, Servers servers) {
        overused = new ServerSet(index, ServerSet.Kind.OVERUSED);
        underused = new ServerSet(index, ServerSet.Kind.UNDERUSED);
        this.servers = servers;
        for (int server : servers.rows()) {
            if (servers.overuse(server) != 0) {
                update(server);
            }
        }
    }

    void update(int server) {
        int difference = servers.overuse(server);
        overused.set(servers.position(server), server, difference > 0);
        underused.set(servers.position(server), server, difference < 0);
    }

    void remove(int server) {
        overused.set(servers.position(server), server, false);
        underused.set(servers.position(server), server, false);
    }

    /**
     * Returns the leftmost overused and underused servers that are neighbours. All between them and to their left points
     * one way, so transferring a unit from one to the other undoes part of the difference between the two flows. Returns null
     * if both use the same servers: all excess then lies in overlaps that the reach keeps from being swapped.
     */
    @Nullable
    Pair leftmostPair() {
        overused.locate(-PointTree.FAR);
        underused.locate(-PointTree.FAR);
        int surplus = overused.right();
        int deficit = underused.right();
        if (surplus < 0 || deficit < 0) {
            return null;
        }
        int order = Long.compare(overused.rightPosition(), underused.rightPosition());
        if (order < 0 || (order == 0 && surplus < deficit)) {
            overused.locate(underused.rightPosition(), deficit);
            surplus = overused.left();
        } else {
            underused.locate(overused.rightPosition(), surplus);
            deficit = underused.left();
        }
        return new Pair(surplus, deficit);
    }

    /** Picks an underused server at random along the line, and pairs it with the next overused one on each side. */
    List<Pair> pairsAt(SplittableRandom random) {
        underused.locate(-PointTree.FAR);
        if (underused.right() < 0) {
            return List.of();
        }
        long first = underused.rightPosition();
        underused.locate(PointTree.FAR);
        int deficit = underused.nearest(random.nextLong(first, underused.leftPosition() + 1));
        overused.locate(servers.position(deficit));
        return IntStream.of(overused.left(), overused.right())
                .filter(surplus -> surplus >= 0)
                .mapToObj(surplus -> new Pair(surplus, deficit))
                .toList();
    }

    void selfCheck() {
        Imbalance fresh = new Imbalance(new LineIndex(), servers);
        overused.checkAgainst("the overused servers", fresh.overused);
        underused.checkAgainst("the underused servers", fresh.underused);
    }
}
