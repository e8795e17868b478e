package io.linematch.matcher;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;

/** The {@link Ledger}'s checks of who is served: reach, scores, diverting, the moves of one request, and even work. All by brute force. */
final class ServingChecks {
    private final Ledger line;
    private final Map<String, Long> arrivalTime = new HashMap<>();
    private final Map<String, Integer> chosenMoves = new HashMap<>();
    private final Map<String, Long> lastAssigned = new HashMap<>();
    private long now;
    private long step;

    ServingChecks(Ledger line) {
        this.line = line;
    }

    void noteTime(Long time) {
        now = Math.max(now, requireNonNullElse(time, now));
    }

    void receive(Event event) {
        step++;
        if (event.type() == Event.Type.REQUEST) {
            arrivalTime.put(event.id(), requireNonNullElse(event.time(), now));
            chosenMoves.put(event.id(), 0);
        }
    }

    boolean hasReach() {
        return requireNonNullElse(line.settings.maxDistance(), 0.0) > 0;
    }

    boolean limitsMoves() {
        return requireNonNullElse(line.settings.movesPerRequest(), 0) > 0;
    }

    boolean isOutOfMoves(String request) {
        return limitsMoves() && chosenMoves.get(request) >= line.settings.movesPerRequest();
    }

    void check(Event event, List<Change> changes, Map<String, String> before) {
        List<String> reasons = changes.stream().map(Change::reason).toList();
        if (event.type() == Event.Type.REQUEST) {
            checkDiverting(event.id(), changes, before);
            checkEvenWork(event.id(), changes, before);
        } else {
            assertThat(reasons).doesNotContain("diverted");
        }
        if (event.type() == Event.Type.RELEASE
                && before.containsKey(event.id())
                && !(hasReach() && (reasons.contains("repair") || reasons.contains("preempted")))) {
            checkWhoGotThePlace(before.get(event.id()), before);
        }
        changes.forEach(this::checkChange);
        checkNobodyWaitsNeedlessly();
    }

    private void checkChange(Change change) {
        if (limitsMoves() && ("repair".equals(change.reason()) || "diverted".equals(change.reason()))) {
            assertThat(isOutOfMoves(change.request()))
                    .as("moved once too often")
                    .isFalse();
            chosenMoves.merge(change.request(), 1, Integer::sum);
        }
        if (change.type() == Change.Type.WAITING) {
            assertThat(change.reason())
                    .isIn(
                            change.from() != null
                                    ? List.of("retired", "displaced", "preempted", "diverted")
                                    : List.of(
                                            line.capacity.values().stream().allMatch(places -> places == 0)
                                                    ? "no_servers"
                                                    : free(line.assigned).isEmpty() ? "all_busy" : "out_of_reach"));
        } else if (change.server() != null) {
            assertThat(change.from() == null && line.leaving.contains(change.request()))
                    .as("a server for one who is about to leave")
                    .isFalse();
            boolean nearer = line.serverAt.containsKey(change.from())
                    && change.distance() <= (double) line.distance(change.request(), change.from());
            assertThat(reaches(change.request(), change.server()) || nearer || "pinned".equals(change.reason()))
                    .as("in reach: %s", change)
                    .isTrue();
            if (isLive()) {
                lastAssigned.put(change.server(), step);
            }
        }
    }

    private void checkNobodyWaitsNeedlessly() {
        List<String> free = free(line.assigned);
        int lowest = line.assigned.keySet().stream()
                .mapToInt(line.priority::get)
                .min()
                .orElse(0);
        for (String request : waiting(line.assigned)) {
            assertThat(free.stream().anyMatch(server -> reaches(request, server)))
                    .as("%s waits beside a free server", request)
                    .isFalse();
            assertThat(lowest < line.priority.get(request)
                            && line.assigned.keySet().stream()
                                    .anyMatch(other -> line.priority.get(other) < line.priority.get(request)
                                            && !line.pinned.contains(other)
                                            && reaches(request, line.assigned.get(other))))
                    .as("%s waits behind a lower priority", request)
                    .isFalse();
        }
    }

    private void checkWhoGotThePlace(String freed, Map<String, String> before) {
        List<String> waitingBefore = waiting(before).stream()
                .filter(request -> reaches(request, freed))
                .toList();
        for (String served :
                waitingBefore.stream().filter(line.assigned::containsKey).toList()) {
            assertThat(waitingBefore)
                    .as("%s was served out of order", served)
                    .noneMatch(other -> line.priority.get(other) > line.priority.get(served)
                            || (line.settings.queueOrder() == QueueOrder.DISTANCE
                                    && line.priority.get(other).equals(line.priority.get(served))
                                    && score(other, freed) + slack() < score(served, freed)));
        }
    }

    private void checkDiverting(String arrival, List<Change> changes, Map<String, String> before) {
        List<String> losers = changes.stream()
                .filter(change -> "diverted".equals(change.reason()))
                .map(Change::request)
                .toList();
        double least = requireNonNullElse(line.settings.divertSaving(), 0.0);
        List<String> inReach = before.keySet().stream()
                .filter(request -> !line.pinned.contains(request) && reaches(arrival, before.get(request)))
                .toList();
        if (least == 0
                || free(before).stream().anyMatch(server -> reaches(arrival, server))
                || inReach.stream().anyMatch(request -> line.priority.get(request) < line.priority.get(arrival))) {
            assertThat(losers).isEmpty();
            return;
        }
        Map<String, Double> gains = inReach.stream()
                .filter(request ->
                        line.priority.get(request).equals(line.priority.get(arrival)) && !isOutOfMoves(request))
                .collect(Collectors.toMap(
                        request -> request,
                        request -> score(request, before.get(request)) - score(arrival, before.get(request))));
        double most = gains.values().stream().max(Double::compare).orElse(Double.NEGATIVE_INFINITY);
        if (losers.isEmpty()) {
            assertThat(most).as("a gain that was passed up").isLessThanOrEqualTo(least + slack());
        } else {
            assertThat(losers).hasSize(1);
            assertThat(gains.get(losers.get(0)))
                    .isGreaterThanOrEqualTo(most - slack())
                    .isGreaterThan(least - slack());
        }
    }

    private void checkEvenWork(String arrival, List<Change> changes, Map<String, String> before) {
        String server = line.assigned.get(arrival);
        if (server != null && changes.size() == 1 && line.policy == Policy.GREEDY) {
            Comparator<String> leastUsed = Comparator.<String>comparingInt(
                            each -> Collections.frequency(before.values(), each))
                    .thenComparingLong(each -> lastAssigned.getOrDefault(each, 0L));
            assertThat(free(before))
                    .as("%s was not the least used", server)
                    .noneMatch(other -> line.serverAt.get(other).equals(line.serverAt.get(server))
                            && leastUsed.compare(other, server) < 0);
        }
    }

    private boolean isLive() {
        return line.policy == Policy.BOUNDED || line.policy == Policy.GREEDY;
    }

    private boolean reaches(String request, String server) {
        return !hasReach() || (double) line.distance(request, server) <= line.settings.maxDistance();
    }

    private double score(String request, String server) {
        return (double) line.distance(request, server)
                + requireNonNullElse(line.settings.waitWeight(), 0.0) * (double) arrivalTime.get(request) / 60_000;
    }

    /** Each of two scores may be rounded by half a tick. */
    private double slack() {
        return requireNonNullElse(line.settings.waitWeight(), 0.0) > 0 ? 1.01 : 0;
    }

    private List<String> waiting(Map<String, String> matching) {
        return line.requestAt.keySet().stream()
                .filter(request -> !matching.containsKey(request) && !line.leaving.contains(request))
                .toList();
    }

    private List<String> free(Map<String, String> matching) {
        Map<String, Integer> room = new HashMap<>(line.capacity);
        matching.values().forEach(server -> room.merge(server, -1, Integer::sum));
        return room.keySet().stream().filter(server -> room.get(server) > 0).toList();
    }
}
