package io.linematch.matcher;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.linematch.matcher.settings.Setting;
import java.math.BigDecimal;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Rebuilds one region from its events and changes alone, and checks every rule and bound after each step. */
final class Ledger {
    private final LineMatcher matcher;
    final Map<String, Long> serverAt = new HashMap<>();
    final Map<String, Integer> capacity = new HashMap<>();
    final Map<String, Long> requestAt = new HashMap<>();
    final Map<String, Integer> priority = new HashMap<>();
    private final Map<String, Long> releaseAt = new TreeMap<>();
    final Map<String, String> assigned = new HashMap<>();
    private final Map<String, Integer> moves = new HashMap<>();
    final Set<String> pinned = new HashSet<>();
    private final Set<String> dedupeIds = new HashSet<>();
    private final Set<String> triedPins = new HashSet<>();

    /** Those who have never had a server, in order of arrival. */
    private final List<String> newcomers = new ArrayList<>();

    Settings settings;
    Policy policy;
    private long seq;
    private long step;
    private final Map<String, Long> giveUpAt = new TreeMap<>();
    private final ServingChecks serving = new ServingChecks(this);

    /** Those who are due, and have yet to be released. */
    final Set<String> leaving = new HashSet<>();

    /** Set if all happens in a region above 0, where what the line cannot foresee takes a step. */
    boolean beyondACut;

    /** How often each reason and notice has come up. */
    final Map<String, Integer> seen = new TreeMap<>();

    Ledger(LineMatcher matcher, Settings settings) {
        this.matcher = matcher;
        this.settings = settings;
        policy = settings.policy();
    }

    /** Applies an event to the matcher, and checks the answer. Solving for the optimum is slow, so it may be left out. */
    void apply(Event event, boolean solve) {
        if (beyondACut
                && event.time() != null
                && event.type() != Event.Type.TICK
                && !dedupeIds.contains(event.dedupeId())) {
            // Further steps then all belong to the tick.
            apply(Event.tick(event.time()), solve);
        }
        List<Change> changes;
        String rejection = null;
        try {
            changes = matcher.apply(event);
        } catch (RejectedEventException e) {
            changes = e.changes();
            rejection = e.code();
        }
        if (dedupeIds.contains(event.dedupeId())) {
            assertThat(rejection).isNull();
            assertThat(changes).isEmpty();
            return;
        }
        Deque<List<Change>> steps = new ArrayDeque<>(changes.stream()
                .collect(Collectors.groupingBy(Change::step, TreeMap::new, Collectors.toList()))
                .values());
        serving.noteTime(event.time());
        for (Map.Entry<String, String> due : takeDue(event.time()).entrySet()) {
            while (beyondACut && steps.element().stream().noneMatch(change -> change.type() == Change.Type.RELEASED)) {
                checkStep(Event.tick(0), steps.remove(), solve);
            }
            assertThat(steps.element())
                    .extracting(Change::request, Change::reason)
                    .contains(tuple(due.getKey(), due.getValue()));
            checkStep(Event.release(due.getKey()), steps.remove(), solve);
        }
        while (beyondACut && steps.size() > 1) {
            checkStep(Event.tick(0), steps.remove(), solve);
        }
        String expected = expectedRejection(event);
        boolean pinCameAgain = event.type() == Event.Type.PIN && !triedPins.add(event.dedupeId());
        if (beyondACut && pinCameAgain && "unknown_id".equals(expected) && rejection == null) {
            return;
        }
        assertThat(rejection).isEqualTo(expected);
        if (rejection == null) {
            if (event.dedupeId() != null) {
                dedupeIds.add(event.dedupeId());
            }
            checkStep(event, requireNonNullElse(steps.poll(), List.of()), solve);
            if (solve) {
                checkQueries();
            }
        }
        assertThat(steps).as("steps that never were").isEmpty();
    }

    /** Returns who leaves by a time, in order, each with its reason. */
    private Map<String, String> takeDue(Long time) {
        record Due(long time, String id, String reason) {}
        List<Due> due = new ArrayList<>();
        if (time != null) {
            releaseAt.forEach((id, at) -> due.add(new Due(at, id, "expired")));
            giveUpAt.forEach((id, at) -> due.add(new Due(at, id, "gave_up")));
            due.removeIf(each -> each.time > time || (each.reason.equals("gave_up") && assigned.containsKey(each.id)));
            giveUpAt.values().removeIf(at -> at <= time);
        }
        Map<String, String> inOrder = new LinkedHashMap<>();
        due.stream()
                .sorted(Comparator.comparingLong(Due::time).thenComparing(Due::id))
                .forEach(each -> inOrder.putIfAbsent(each.id, each.reason));
        leaving.addAll(inOrder.keySet());
        return inOrder;
    }

    private String expectedRejection(Event event) {
        if (List.of(Event.Type.RELEASE, Event.Type.UPDATE_REQUEST, Event.Type.PIN, Event.Type.UNPIN)
                        .contains(event.type())
                && !requestAt.containsKey(event.id())) {
            return "unknown_id";
        }
        String target = event.pinTo();
        if (target != null) {
            if (!capacity.containsKey(target)) {
                return "unknown_id";
            }
            return target.equals(assigned.get(event.id())) || pinnedOn(target) < Math.max(1, capacity.get(target))
                    ? null
                    : "conflict";
        }
        return event.type() == Event.Type.PIN && !assigned.containsKey(event.id()) ? "not_assigned" : null;
    }

    private void checkStep(Event event, List<Change> changes, boolean solve) {
        Map<String, String> before = new HashMap<>(assigned);
        step++;
        assertThat(changes).allMatch(change -> beyondACut || change.step() == step);
        receive(event);
        serving.receive(event);
        assertThat(changes.stream().map(Change::request).filter(Objects::nonNull))
                .doesNotHaveDuplicates();
        for (Change change : changes) {
            assertThat(change.seq()).isEqualTo(++seq);
            assertThat(change.last()).isEqualTo(change.equals(changes.get(changes.size() - 1)));
            Stream.of(change.reason(), change.notice())
                    .filter(Objects::nonNull)
                    .forEach(word -> seen.merge(word, 1, Integer::sum));
            follow(change);
        }
        if (event.type() == Event.Type.PIN) {
            assertThat(assigned)
                    .containsEntry(event.id(), requireNonNullElse(event.pinTo(), before.getOrDefault(event.id(), "")));
            pinned.add(event.id());
        }
        checkCapacity();
        serving.check(event, changes, before);
        checkTurns(event, changes);
        long saving = checkMoves(changes, before);
        if (solve) {
            checkTotals(changes, saving);
        }
    }

    private void receive(Event event) {
        String id = event.id();
        switch (event.type()) {
            case SERVER, UPDATE_SERVER -> {
                if (event.hasPosition()) {
                    serverAt.put(id, (long) event.position());
                }
                if (event.hasCapacity()) {
                    capacity.put(id, event.capacity());
                }
            }
            case REQUEST, UPDATE_REQUEST -> {
                if (event.type() == Event.Type.REQUEST) {
                    newcomers.add(id);
                }
                if (event.hasPosition()) {
                    requestAt.put(id, (long) event.position());
                }
                priority.put(id, requireNonNullElse(event.queuePriority(), priority.getOrDefault(id, 0)));
                releaseAt.compute(id, (unused, old) -> event.releaseAt() != null ? event.releaseAt() : old);
                giveUpAt.compute(id, (unused, old) -> event.giveUpAt() != null ? event.giveUpAt() : old);
            }
            case RELEASE ->
                Stream.of(
                                requestAt.keySet(),
                                priority.keySet(),
                                releaseAt.keySet(),
                                giveUpAt.keySet(),
                                leaving,
                                pinned,
                                newcomers)
                        .forEach(ids -> ids.remove(id));
            case RETIRE -> {
                serverAt.remove(id);
                capacity.remove(id);
                pinned.removeIf(request -> id.equals(assigned.get(request)));
            }
            case PIN, UNPIN -> {
                if (event.type() == Event.Type.UNPIN || event.pinTo() != null) {
                    pinned.remove(id);
                }
            }
            case CONFIGURE -> settings = Setting.override(settings, event.settings());
            case TICK, DECLINE -> {}
            case OPEN, CLOSE, ASSIGN -> throw new IllegalArgumentException(event.toString());
        }
    }

    private void follow(Change change) {
        if (change.type() == Change.Type.POLICY) {
            assertThat(change.policy()).isNotEqualTo(policy);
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
        if (change.type() == Change.Type.REASSIGNED
                && !List.of("retired", "displaced", "pinned", "preempted", "diverted")
                        .contains(change.reason())) {
            assertThat(policy).isNotIn(Policy.GREEDY, Policy.ONLINE);
            int count = moves.merge(change.request(), 1, Integer::sum);
            assertThat(policy != Policy.CAPPED || count <= settings.maxMoves()).isTrue();
        }
    }

    private void checkCapacity() {
        Map<String, Long> room = new HashMap<>();
        capacity.forEach((server, places) -> room.put(server, (long) places));
        pinned.stream()
                .collect(Collectors.groupingBy(assigned::get, Collectors.counting()))
                .forEach((server, count) -> room.merge(server, count, Math::max));

        assigned.values().forEach(server -> room.merge(server, -1L, Long::sum));
        assertThat(room.values().stream().filter(left -> left < 0))
                .as("servers over capacity")
                .isEmpty();
    }

    private void checkTurns(Event event, List<Change> changes) {
        newcomers.removeAll(leaving);
        if (settings.queueOrder() == QueueOrder.DISTANCE || serving.hasReach()) {
            newcomers.removeIf(assigned::containsKey);
            return;
        }
        Set<Integer> passedOver = changes.stream()
                .filter(change -> change.type() == Change.Type.WAITING
                        && change.from() != null
                        && !leaving.contains(change.request()))
                .map(change -> priority.get(change.request()))
                .collect(Collectors.toCollection(HashSet::new));
        for (String newcomer : newcomers) {
            if (!assigned.containsKey(newcomer)) {
                passedOver.add(priority.get(newcomer));
            } else if (event.pinTo() == null || !newcomer.equals(event.id())) {
                assertThat(passedOver).as("first come, first served").doesNotContain(priority.get(newcomer));
            }
        }
        newcomers.removeIf(assigned::containsKey);
    }

    /** Checks the limits on moves. Returns what the repairs saved, or 0 if others needed a server too. */
    private long checkMoves(List<Change> changes, Map<String, String> before) {
        List<String> repaired = changes.stream()
                .filter(change -> "repair".equals(change.reason()))
                .map(Change::request)
                .toList();
        List<String> placed = changes.stream()
                .filter(change -> change.server() != null
                        && !"repair".equals(change.reason())
                        && !"pinned".equals(change.reason()))
                .map(Change::request)
                .toList();
        int limit = requireNonNullElse(settings.movesPerEvent(), 0);
        assertThat(limit == 0 || repaired.size() <= limit)
                .as("%d repairs", repaired.size())
                .isTrue();
        // The standing cost depends on who is placed first, and on who was first asked to make way.
        if (repaired.isEmpty()
                || placed.size() > 1
                || serving.hasReach()
                || changes.stream().anyMatch(change -> "displaced".equals(change.reason()))) {
            return 0;
        }
        Map<String, String> standing = new HashMap<>(assigned);
        repaired.forEach(request -> standing.put(request, before.get(request)));
        // One who made way may have been repaired back again, which leaves no record of who that was.
        if (placed.isEmpty()
                && repaired.stream()
                        .map(before::get)
                        .anyMatch(server -> Collections.frequency(standing.values(), server)
                                > Math.max(capacity.get(server), Collections.frequency(assigned.values(), server)))) {
            return 0;
        }
        for (String request : placed) {
            standing.remove(request);
            standing.put(
                    request,
                    capacity.keySet().stream()
                            .filter(server -> Collections.frequency(standing.values(), server) < capacity.get(server))
                            .min(Comparator.comparingLong(server -> distance(request, server)))
                            .orElseThrow());
        }
        long saving = cost(standing) - cost(assigned);
        if (minSaving().signum() > 0) {
            assertThat(BigDecimal.valueOf(saving))
                    .as("the saving of %d repairs", repaired.size())
                    .isGreaterThanOrEqualTo(minSaving().multiply(BigDecimal.valueOf(repaired.size())));
        }
        return placed.isEmpty() ? saving : 0;
    }

    private void checkTotals(List<Change> changes, long saving) {
        long cost = cost(assigned);
        long optimum = optimum(List.of());
        for (Change change : changes) {
            assertThat(List.of(change.cost(), change.optimum())).containsExactly((double) cost, (double) optimum);
        }
        if (policy == Policy.OFFLINE) {
            assertThat(isWithin(cost, BigDecimal.valueOf(settings.t()), optimum))
                    .isTrue();
        } else if (policy == Policy.FARTHEST) {
            assertThat(cost).isLessThanOrEqualTo(3 * optimum);
        } else if (policy == Policy.BOUNDED) {
            BigDecimal factor = BigDecimal.ONE.add(BigDecimal.valueOf(settings.epsilon()));
            long fixed = fixedCost();
            boolean within = isWithin(cost - fixed, factor, optimum - fixed)
                    || BigDecimal.valueOf(cost - optimum)
                                    .compareTo(minSaving()
                                            .multiply(BigDecimal.valueOf(assigned.keySet().stream()
                                                    .filter(request -> !isFixed(request))
                                                    .count())))
                            <= 0;
            boolean hasMostRepairs = requireNonNullElse(settings.movesPerEvent(), 0) > 0;
            assertThat(within || hasMostRepairs || serving.hasReach())
                    .as("%d against %d", cost, optimum)
                    .isTrue();
            assertThat(changes.stream().filter(Change::last))
                    .allMatch(last -> "over_bound".equals(last.notice()) != within);
            assertThat(saving >= 0 || (hasMostRepairs && minSaving().signum() == 0))
                    .as("repairs lower the cost, unless they are part of a larger one")
                    .isTrue();
            assertThat(saving > 0 && isWithin(cost + saving - fixed, factor, optimum - fixed) && !serving.limitsMoves())
                    .as("a move while the bound held")
                    .isFalse();
        }
    }

    private void checkQueries() {
        assertThat(List.of(matcher.cost(), matcher.optimum()))
                .containsExactly((double) cost(assigned), (double) optimum(List.of()));
        assertThat(matcher.matching().stream().collect(Collectors.toMap(Placement::request, Placement::server)))
                .isEqualTo(assigned);
        assertThat(matcher.matching().stream()
                        .filter(Placement::pinned)
                        .map(Placement::request)
                        .collect(Collectors.toSet()))
                .isEqualTo(pinned);
        assertThat(matcher.queue()).hasSize(requestAt.size() - assigned.size());
        assertThat(matcher.servers())
                .extracting(ServerStatus::server, ServerStatus::position, ServerStatus::capacity, ServerStatus::load)
                .containsExactlyInAnyOrderElementsOf(capacity.keySet().stream()
                        .map(server -> tuple(
                                server,
                                (double) serverAt.get(server),
                                capacity.get(server),
                                Collections.frequency(assigned.values(), server)))
                        .toList());
        long position = step % 7 - 3;
        matcher.quote((double) position).ifPresent(quote -> {
            assertThat(quote.optimumRise()).isEqualTo((double) (optimum(List.of(position)) - optimum(List.of())));
            Map<String, Long> loads =
                    assigned.values().stream().collect(Collectors.groupingBy(server -> server, Collectors.counting()));
            assertThat((long) quote.distance())
                    .isEqualTo(capacity.keySet().stream()
                            .filter(server -> loads.getOrDefault(server, 0L) < capacity.get(server))
                            .mapToLong(server -> Math.abs(serverAt.get(server) - position))
                            .min()
                            .orElseThrow());
        });
    }

    private BigDecimal minSaving() {
        return BigDecimal.valueOf(requireNonNullElse(settings.minSaving(), 0.0));
    }

    private static boolean isWithin(long cost, BigDecimal factor, long optimum) {
        return BigDecimal.valueOf(cost).compareTo(factor.multiply(BigDecimal.valueOf(optimum))) <= 0;
    }

    private long cost(Map<String, String> matching) {
        return matching.entrySet().stream()
                .mapToLong(edge -> distance(edge.getKey(), edge.getValue()))
                .sum();
    }

    private long optimum(List<Long> furtherRequests) {
        List<Long> seats = new ArrayList<>();
        List<String> held = assigned.keySet().stream()
                .filter(this::isFixed)
                .map(assigned::get)
                .toList();
        capacity.forEach((server, places) -> seats.addAll(
                Collections.nCopies(Math.max(0, places - Collections.frequency(held, server)), serverAt.get(server))));
        List<Long> movable = new ArrayList<>(furtherRequests);
        assigned.keySet().stream()
                .filter(request -> !isFixed(request))
                .map(requestAt::get)
                .forEach(movable::add);
        return fixedCost() + OutsideSolver.optimum(seats, movable);
    }

    private long fixedCost() {
        return assigned.keySet().stream()
                .filter(this::isFixed)
                .mapToLong(request -> distance(request, assigned.get(request)))
                .sum();
    }

    private boolean isFixed(String request) {
        return pinned.contains(request) || serving.isOutOfMoves(request);
    }

    private int pinnedOn(String server) {
        return (int) pinned.stream().map(assigned::get).filter(server::equals).count();
    }

    long distance(String request, String server) {
        return Math.abs(requestAt.get(request) - serverAt.get(server));
    }
}
