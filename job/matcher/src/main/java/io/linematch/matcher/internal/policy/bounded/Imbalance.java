package io.linematch.matcher.internal.policy.bounded;

import io.linematch.matcher.internal.collect.PointSet;
import io.linematch.matcher.internal.model.Servers;

/** The servers that the output uses more than the optimum does, and those that it uses less. */
final class Imbalance {
    private final Servers servers;
    private final PointSet overused = new PointSet();
    private final PointSet underused = new PointSet();
    private int surplus;
    private int deficit;

    Imbalance(Servers servers) {
        this.servers = servers;
        for (int server : servers.rowsByPosition()) {
            update(server);
        }
    }

    void update(int server) {
        int difference = servers.overuse(server);
        overused.set(servers.position(server), server, difference > 0);
        underused.set(servers.position(server), server, difference < 0);
    }

    /**
     * Picks the leftmost overused and underused servers that are neighbours. All between them and to their left leans
     * one way, so shifting a unit from one to the other undoes part of the difference between the two flows.
     */
    void pickPair() {
        overused.locate(-PointSet.FAR);
        underused.locate(-PointSet.FAR);
        surplus = overused.right();
        deficit = underused.right();
        if (surplus < 0 || deficit < 0) {
            throw new IllegalStateException("the cost is above the optimum, yet both use the same servers");
        }
        int order = Long.compare(overused.rightPosition(), underused.rightPosition());
        if (order < 0 || (order == 0 && surplus < deficit)) {
            overused.locate(underused.rightPosition(), deficit);
            surplus = overused.left();
        } else {
            underused.locate(overused.rightPosition(), surplus);
            deficit = underused.left();
        }
    }

    int surplus() {
        return surplus;
    }

    int deficit() {
        return deficit;
    }
}
