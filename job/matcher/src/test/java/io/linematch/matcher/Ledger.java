package io.linematch.matcher;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;

/** Rebuilds an uncut line from its events and changes alone, and checks every rule and bound after each step. */
final class Ledger {
    private final Settings settings;
    private final Map<String, Event> servers = new HashMap<>();
    private final Map<String, Event> requests = new HashMap<>();
    private final Map<String, String> assigned = new HashMap<>();
    private final Map<String, Integer> moves = new HashMap<>();
    private final Set<String> pinned = new HashSet<>();
    private final List<String> queue = new ArrayList<>();
    private final List<String> seniority = new ArrayList<>();
    private Policy policy;
    private long seq;
    private long step;

    Ledger(Settings settings) {
        this.settings = settings;
        policy = settings.policy();
    }

    boolean isWaiting(String request) {
        return queue.contains(request);
    }

    void check(Event event, List<Change> changes, boolean solve) {
        step++;
        Map<String, String> before = new HashMap<>(assigned);
        receive(event);
        assertThat(changes.stream().map(Change::request).filter(Objects::nonNull))
                .doesNotHaveDuplicates();
        List<String> served = new ArrayList<>();
        for (Change change : changes) {
            assertThat(List.of(change.seq(), change.step())).containsExactly(++seq, step);
            assertThat(change.last()).isEqualTo(change.equals(changes.get(changes.size() - 1)));
            apply(change, served);
        }
        assertThat(served)
                .as("first come, first served")
                .containsExactlyInAnyOrderElementsOf(queue.subList(0, served.size()));
        queue.removeAll(served);
        checkCapacity();
        if (solve) {
            checkTotals(event, changes, before);
        }
    }

    private void receive(Event event) {
        switch (event.type()) {
            case SERVER -> servers.put(event.id(), event);
            case REQUEST -> {
                requests.put(event.id(), event);
                queue.add(event.id());
                seniority.add(event.id());
            }
            case RELEASE -> {
                requests.remove(event.id());
                pinned.remove(event.id());
                queue.remove(event.id());
                seniority.remove(event.id());
            }
            case RETIRE -> {
                servers.remove(event.id());
                List<String> displaced = seniority.stream()
                        .filter(request -> event.id().equals(assigned.get(request)))
                        .toList();
                displaced.forEach(pinned::remove);
                queue.addAll(0, displaced);
                seniority.removeAll(displaced);
                seniority.addAll(0, displaced);
            }
            case PIN -> pinned.add(event.id());
            default -> throw new IllegalArgumentException(event.type().name());
        }
    }

    private void apply(Change change, List<String> served) {
        if (change.type() == Change.Type.POLICY) {
            policy = change.policy();
            return;
        }
        assertThat(pinned.contains(change.request()))
                .as("a pinned request moved")
                .isFalse();
        assertThat(change.from()).isEqualTo(assigned.remove(change.request()));
        if (change.server() != null) {
            assertThat(change.server()).isNotEqualTo(change.from());
            assigned.put(change.request(), change.server());
            assertThat(change.distance()).isEqualTo((double) distance(change.request(), change.server()));
        }
        if (change.server() != null && isWaiting(change.request())) {
            served.add(change.request());
        } else if (change.type() == Change.Type.REASSIGNED) {
            assertThat(policy).isNotIn(Policy.GREEDY, Policy.ONLINE);
            int count = moves.merge(change.request(), 1, Integer::sum);
            assertThat(policy != Policy.CAPPED || count <= settings.maxMoves()).isTrue();
        }
    }

    private void checkCapacity() {
        Map<String, Long> loads =
                assigned.values().stream().collect(Collectors.groupingBy(s -> s, Collectors.counting()));
        assertThat(loads.keySet().stream()
                        .filter(server ->
                                loads.get(server) > servers.get(server).capacity()))
                .isEmpty();
        int capacity = servers.values().stream().mapToInt(Event::capacity).sum();
        assertThat(assigned).hasSize(Math.min(capacity, requests.size()));
    }

    private void checkTotals(Event event, List<Change> changes, Map<String, String> before) {
        long cost = cost(assigned);
        long optimum = optimum();
        for (Change change : changes) {
            assertThat(List.of(change.cost(), change.optimum())).containsExactly((double) cost, (double) optimum);
        }
        if (policy == Policy.OFFLINE) {
            assertThat(isWithin(cost, BigDecimal.valueOf(settings.t()), optimum))
                    .isTrue();
        } else if (policy == Policy.BOUNDED) {
            BigDecimal bound = BigDecimal.ONE.add(BigDecimal.valueOf(settings.epsilon()));
            assertThat(isWithin(cost, bound, optimum))
                    .as("%d against %d", cost, optimum)
                    .isTrue();
            before.keySet().retainAll(assigned.keySet());
            if (event.type() != Event.Type.RETIRE
                    && before.size() == assigned.size()
                    && isWithin(cost(before), bound, optimum)) {
                assertThat(assigned).as("nobody moves while the bound holds").isEqualTo(before);
            }
        }
    }

    private static boolean isWithin(long cost, BigDecimal factor, long optimum) {
        return BigDecimal.valueOf(cost).compareTo(factor.multiply(BigDecimal.valueOf(optimum))) <= 0;
    }

    private long cost(Map<String, String> matching) {
        return matching.entrySet().stream()
                .mapToLong(edge -> distance(edge.getKey(), edge.getValue()))
                .sum();
    }

    private long optimum() {
        List<Long> seats = new ArrayList<>();
        servers.values()
                .forEach(server -> seats.addAll(Collections.nCopies(server.capacity(), (long) server.position())));
        List<Long> movable = new ArrayList<>();
        long fixed = 0;
        for (Map.Entry<String, String> edge : assigned.entrySet()) {
            if (pinned.contains(edge.getKey())) {
                fixed += distance(edge.getKey(), edge.getValue());
                seats.remove(Long.valueOf((long) servers.get(edge.getValue()).position()));
            } else {
                movable.add((long) requests.get(edge.getKey()).position());
            }
        }
        return fixed + OutsideSolver.optimum(seats, movable);
    }

    private long distance(String request, String server) {
        return (long)
                Math.abs(requests.get(request).position() - servers.get(server).position());
    }
}
