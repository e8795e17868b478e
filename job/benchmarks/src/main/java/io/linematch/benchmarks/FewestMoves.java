package io.linematch.benchmarks;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.Event;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Placement;
import io.linematch.matcher.Policy;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.SplittableRandom;
import java.util.stream.Collectors;

/**
 * Looks for steps in which {@code bounded} makes far more repairs than its bound needs. On small lines the fewest can be
 * found exactly, by matching every set of requests of one size afresh. The lines have clusters of very different widths,
 * which is what hides one large saving among many small ones.
 */
final class FewestMoves {
    /** Larger sets take too long to try, so a step that needs more is left out. */
    private static final int LARGEST_SET = 4;

    private static final int SERVERS = 36;
    private static final int REQUESTS = 30;
    private static final int EVENTS = 200;
    private static final int CLUSTERS = 4;

    /** A step's repairs, beside the fewest that would have restored the bound. */
    record Step(long seed, int event, int repairs, int fewest) {}

    private final long seed;
    private final SplittableRandom random;
    private final LineMatcher matcher = new LineMatcher(Quality.settings(Policy.BOUNDED));
    private final Map<String, Double> servers = new LinkedHashMap<>();
    private final List<String> requests = new ArrayList<>();

    /** Who was on which server before the step. */
    private final Map<String, String> before = new HashMap<>();

    private FewestMoves(long seed) {
        this.seed = seed;
        random = new SplittableRandom(seed);
    }

    static void print() {
        Markdown.header("Fewest repairs", "Steps", "Repairs made, mean", "Most", "Its seed and event");
        search(1000).stream().collect(Collectors.groupingBy(Step::fewest)).forEach((fewest, steps) -> {
            Step worst = Collections.max(steps, Comparator.comparingInt(Step::repairs));
            double mean = steps.stream().mapToInt(Step::repairs).average().orElseThrow();
            Markdown.row(fewest, steps.size(), mean, worst.repairs, worst.seed + ", " + worst.event);
        });
    }

    /** Returns the steps with repairs on this many random lines. */
    static List<Step> search(int lines) {
        List<Step> steps = new ArrayList<>();
        for (long seed = 0; seed < lines; seed++) {
            FewestMoves line = new FewestMoves(seed);
            for (int event = 0; event < EVENTS; event++) {
                line.takeStep(event).ifPresent(steps::add);
            }
        }
        return steps;
    }

    private Optional<Step> takeStep(int number) {
        before.clear();
        matcher.matching().forEach(placed -> before.put(placed.request(), requireNonNull(placed.server())));
        int repairs = (int) matcher.apply(nextEvent("e" + number, number)).stream()
                .filter(change -> "repair".equals(change.reason()))
                .count();
        List<Placement> settled = new ArrayList<>();
        List<Placement> needingAServer = new ArrayList<>();
        for (Placement request : matcher.matching()) {
            (servers.containsKey(before.get(request.request())) ? settled : needingAServer).add(request);
        }
        for (int size = 0; repairs > 0 && size <= LARGEST_SET; size++) {
            if (anySetSuffices(settled, needingAServer, size)) {
                return Optional.of(new Step(seed, number, repairs, size));
            }
        }
        return Optional.empty();
    }

    private Event nextEvent(String id, int number) {
        if (servers.size() < SERVERS) {
            servers.put(id, position());
            return Event.server(id, requireNonNull(servers.get(id)), 1);
        } else if (requests.size() < REQUESTS) {
            requests.add(id);
            return Event.request(id, position());
        } else if (number % 4 == 0) {
            String server = List.copyOf(servers.keySet()).get(random.nextInt(SERVERS));
            servers.remove(server);
            return Event.retire(server);
        }
        return Event.release(requests.remove(random.nextInt(REQUESTS)));
    }

    /** Each cluster is wider than the one before, by a factor of 1 to 4 that the seed gives. */
    private double position() {
        int cluster = random.nextInt(CLUSTERS);
        return Math.rint(1e6 * Math.pow((double) (1 + seed % 4), cluster) * (cluster + random.nextDouble()));
    }

    /** Returns whether the bound holds once some more of the candidates are matched afresh with the movers. */
    private boolean anySetSuffices(List<Placement> candidates, List<Placement> movers, int more) {
        if (more == 0) {
            return leastCost(movers) <= 1.1 * matcher.optimum();
        }
        for (int i = 0; i < candidates.size(); i++) {
            List<Placement> grown = new ArrayList<>(movers);
            grown.add(candidates.get(i));
            if (anySetSuffices(candidates.subList(i + 1, candidates.size()), grown, more - 1)) {
                return true;
            }
        }
        return false;
    }

    private double leastCost(List<Placement> movers) {
        Map<String, Double> free = new HashMap<>(servers);
        double cost = 0;
        for (Placement request : matcher.matching()) {
            if (!movers.contains(request)) {
                cost += Math.abs(request.position() - requireNonNull(free.remove(before.get(request.request()))));
            }
        }
        // Some optimum matches in order. least[i] is the cost of the first i movers on the servers so far.
        double[] positions =
                movers.stream().mapToDouble(Placement::position).sorted().toArray();
        double[] least = new double[positions.length + 1];
        Arrays.fill(least, 1, least.length, Double.POSITIVE_INFINITY);
        free.values().stream().sorted().forEach(server -> {
            for (int i = positions.length; i > 0; i--) {
                least[i] = Math.min(least[i], least[i - 1] + Math.abs(positions[i - 1] - server));
            }
        });
        return cost + least[positions.length];
    }
}
