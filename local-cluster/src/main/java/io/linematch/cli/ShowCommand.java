package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.client.PresentState;
import io.linematch.events.UserError;
import io.linematch.logs.input.Units;
import io.linematch.matcher.Inspection;
import io.linematch.matcher.Policy;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineState;
import io.linematch.schemas.WireFormat;
import java.time.Instant;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@CommandLine.Command(
        name = "show",
        description = "Prints who is where now, from a running job's state topic.",
        footer = {"%nExamples:", "  linematch show --line A1", "  linematch show --line A1 --request call-1 --json"})
final class ShowCommand implements Callable<Integer> {
    @CommandLine.Spec
    CommandLine.Model.CommandSpec spec;

    @Option(names = "--line", paramLabel = "LINE", description = "Show only this line. May be repeated.")
    Set<String> lines = new TreeSet<>();

    @Option(names = "--request", paramLabel = "ID", description = "Show only this request.")
    @Nullable
    String request;

    @Option(
            names = "--json",
            description = "Print the topic's values, one on each line: a region, and then its servers and requests.")
    boolean json;

    @Mixin
    ClusterOptions cluster = new ClusterOptions();

    private final Map<List<Object>, Inspection.HandOver> handOvers = new HashMap<>();

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(spec);
        Codec<LineState> codec = Codec.lineStates();
        Map<String, List<LineState>> byLine = PresentState.read(
                cluster.kafka.clientProperties(),
                cluster.wire(),
                line -> lines.isEmpty() || lines.contains(line),
                (region, handOver) -> handOvers.put(lifeOf(region), handOver));
        List<LineState> states = byLine.values().stream()
                .flatMap(List::stream)
                .filter(state -> request == null || request.equals(state.getRequest()))
                .toList();
        if (states.isEmpty()) {
            throw new UserError(cluster.topics.state + " has no "
                    + (request == null ? "open line" : "request " + Messages.quote(request))
                    + (lines.isEmpty() ? "" : " for " + lines)
                    + "; check the name, and that the job has --state-topic and has checkpointed since");
        }
        states.forEach(state -> terminal.say(
                json
                        ? new String(codec.encode(state, WireFormat.JSON), UTF_8)
                        : describe(
                                state,
                                requireNonNull(byLine.get(state.getLine())).get(0))));
        return 0;
    }

    private static List<Object> lifeOf(LineState region) {
        return List.of(region.getLine(), region.getRegion(), region.getGeneration());
    }

    private String describe(LineState state, LineState firstRegion) {
        Units units = firstRegion.getPositions() != null ? Units.OF_EVENTS.withTimes() : Units.OF_EVENTS;
        if (state.getSeq() != null) {
            return describeRegion(state, units);
        }
        // The broker's clock goes on while nothing arrives.
        Long clock = firstRegion.getTime();
        FleetStatus fleet = new FleetStatus(
                firstRegion.getClock() == null || clock == null
                        ? clock
                        : (Long) Math.max(clock, System.currentTimeMillis()));
        if (state.getRequest() != null) {
            return Policy.SOONEST.label().equals(firstRegion.getPolicy())
                    ? fleet.call(state)
                    : describeRequest(state, units);
        }
        return state.getActivity() != null ? fleet.crew(state) : describeServer(state, units);
    }

    private String describeRegion(LineState region, Units units) {
        Inspection.HandOver handOver = handOvers.get(lifeOf(region));
        return "Line " + region.getLine() + (region.getRegion() > 0 ? ", region " + region.getRegion() : "") + " under "
                + region.getPolicy()
                + (handOver == null ? "" : " (" + Spelling.handOver(handOver) + ")")
                + ", up to seq " + region.getSeq() + ": " + Spelling.count(region.getServers(), "server") + ", "
                + Spelling.count(region.getRequests(), "request") + ", "
                + region.getWaiting() + " waiting; cost " + Spelling.distance(region.getCost(), units) + ", optimum "
                + Spelling.distance(region.getOptimum(), units)
                + (region.getTime() == null ? "" : "; its clock is at " + Instant.ofEpochMilli(region.getTime()))
                + (region.getNotice() == null ? "" : "; " + region.getNotice());
    }

    private static String describeServer(LineState server, Units units) {
        return "  server " + server.getServer() + " at " + units.spellPosition(server.getPosition()) + " has "
                + server.getLoad() + " of " + server.getCapacity()
                + (server.getClosed() != null ? ", closed" : server.getLoad() < server.getCapacity() ? ", free" : "");
    }

    private static String describeRequest(LineState request, Units units) {
        return "  " + request.getRequest() + " at " + units.spellPosition(request.getPosition())
                + (request.getServer() == null
                        ? " waits"
                        : " is on " + request.getServer() + ", distance "
                                + Spelling.distance(request.getDistance(), units))
                + (request.getPinned() ? ", pinned" : "")
                + (request.getQueuePriority() != 0 ? ", priority " + request.getQueuePriority() : "");
    }
}
