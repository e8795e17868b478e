package io.linematch.matcher;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.jgrapht.Graph;
import org.jgrapht.Graphs;
import org.jgrapht.alg.interfaces.ShortestPathAlgorithm;
import org.jgrapht.alg.shortestpath.FloydWarshallShortestPaths;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleDirectedWeightedGraph;

/** A road of whole kilometres as a graph, for a library that knows nothing of roads. A kilometre takes a minute. */
final class RoadGraph {
    static final int LENGTH = 40;
    static final Settings PLAIN =
            Settings.defaults().withPolicy(Policy.SOONEST).withSpeed(60).withResolution(0.001);

    private record Node(int km, Direction side) {}

    final Settings settings;
    private final boolean divided;
    private final boolean ring;
    private final ShortestPathAlgorithm<Node, DefaultWeightedEdge> paths;

    /** Makes a road of any kind: plain or divided, open or a ring, with no turn or some. */
    RoadGraph(Random random) {
        divided = random.nextInt(3) > 0;
        ring = random.nextInt(3) == 0;
        int turnTime = random.nextInt(4);
        List<Integer> turns = random.ints(random.nextInt(6), 0, LENGTH).boxed().toList();
        settings = PLAIN.withRoad(divided ? RoadType.DIVIDED : RoadType.PLAIN)
                .withRingLength(ring ? LENGTH : 0)
                .withTurnTime(turnTime)
                .withTurns(turns.stream().map(km -> (double) km).toList());
        Graph<Node, DefaultWeightedEdge> graph = new SimpleDirectedWeightedGraph<>(DefaultWeightedEdge.class);
        for (int km = 0; km < LENGTH; km++) {
            if (ring || km + 1 < LENGTH) {
                Graphs.addEdgeWithVertices(
                        graph, new Node(km, Direction.UP), new Node((km + 1) % LENGTH, Direction.UP), 1);
                Graphs.addEdgeWithVertices(
                        graph, new Node((km + 1) % LENGTH, Direction.DOWN), new Node(km, Direction.DOWN), 1);
            }
            if (!divided || turns.contains(km)) {
                Graphs.addEdgeWithVertices(
                        graph, new Node(km, Direction.UP), new Node(km, Direction.DOWN), divided ? turnTime : 0);
                Graphs.addEdgeWithVertices(
                        graph, new Node(km, Direction.DOWN), new Node(km, Direction.UP), divided ? turnTime : 0);
            }
        }
        paths = new FloydWarshallShortestPaths<>(graph);
    }

    /** Returns the least minutes, which are infinite if there is no way. A null side is either. */
    double minutes(double from, Direction facing, double to, Direction side) {
        return sides(facing)
                .flatMapToDouble(start -> sides(side)
                        .mapToDouble(end -> paths.getPathWeight(new Node((int) from, start), new Node((int) to, end))))
                .min()
                .orElseThrow();
    }

    private static Stream<Direction> sides(Direction side) {
        return side == null ? Stream.of(Direction.values()) : Stream.of(side);
    }

    static Direction anySide(Random random) {
        return random.nextInt(5) == 0 ? null : random.nextBoolean() ? Direction.UP : Direction.DOWN;
    }
}
