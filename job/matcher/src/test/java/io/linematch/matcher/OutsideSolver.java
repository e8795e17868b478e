package io.linematch.matcher;

import java.util.List;
import java.util.Set;
import java.util.function.ToDoubleBiFunction;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jgrapht.Graph;
import org.jgrapht.alg.matching.KuhnMunkresMinimalWeightBipartitePerfectMatching;
import org.jgrapht.graph.DefaultWeightedEdge;
import org.jgrapht.graph.SimpleWeightedGraph;

/** The least total distance, from code that knows nothing about lines, or from the textbook table when that is too slow. */
public final class OutsideSolver {
    private static final int LARGEST_FOR_HUNGARIAN = 24;

    private OutsideSolver() {}

    public static long optimum(List<Long> seats, List<Long> requests) {
        return seats.size() <= LARGEST_FOR_HUNGARIAN ? hungarian(seats, requests) : inOrder(seats, requests);
    }

    private static long hungarian(List<Long> seats, List<Long> requests) {
        int[] seatOf =
                assign(seats.size(), (r, s) -> r < requests.size() ? Math.abs(requests.get(r) - seats.get(s)) : 0);
        return IntStream.range(0, requests.size())
                .mapToLong(r -> Math.abs(requests.get(r) - seats.get(seatOf[r])))
                .sum();
    }

    /** Returns each row's column in the cheapest assignment of a square matrix. */
    static int[] assign(int n, ToDoubleBiFunction<Integer, Integer> cost) {
        Graph<Integer, DefaultWeightedEdge> graph = new SimpleWeightedGraph<>(DefaultWeightedEdge.class);
        IntStream.range(0, 2 * n).forEach(graph::addVertex);
        for (int row = 0; row < n; row++) {
            for (int column = 0; column < n; column++) {
                graph.setEdgeWeight(graph.addEdge(row, n + column), cost.applyAsDouble(row, column));
            }
        }
        Set<Integer> left = IntStream.range(0, n).boxed().collect(Collectors.toSet());
        Set<Integer> right = IntStream.range(n, 2 * n).boxed().collect(Collectors.toSet());
        int[] columns = new int[n];
        new KuhnMunkresMinimalWeightBipartitePerfectMatching<>(graph, left, right)
                .getMatching()
                .forEach(edge -> columns[graph.getEdgeSource(edge)] = graph.getEdgeTarget(edge) - n);
        return columns;
    }

    /** Some optimum matches in order, so a table over the sorted prefixes finds it. */
    private static long inOrder(List<Long> seats, List<Long> requests) {
        long[] sortedSeats = seats.stream().mapToLong(x -> x).sorted().toArray();
        long[] sortedRequests = requests.stream().mapToLong(x -> x).sorted().toArray();
        long[] bySkipped = new long[sortedSeats.length - sortedRequests.length + 1];
        for (int r = 0; r < sortedRequests.length; r++) {
            for (int skipped = 0; skipped < bySkipped.length; skipped++) {
                long matched = bySkipped[skipped] + Math.abs(sortedRequests[r] - sortedSeats[r + skipped]);
                bySkipped[skipped] = skipped == 0 ? matched : Math.min(matched, bySkipped[skipped - 1]);
            }
        }
        return bySkipped[bySkipped.length - 1];
    }
}
