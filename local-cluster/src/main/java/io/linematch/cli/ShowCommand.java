package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.client.PresentState;
import io.linematch.events.UserError;
import io.linematch.matcher.Policy;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineState;
import io.linematch.schemas.WireFormat;
import java.time.Instant;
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

    @Override
    public Integer call() {
        Terminal terminal = Terminal.of(spec);
        Codec<LineState> codec = Codec.lineStates();
        Map<String, List<LineState>> byLine = PresentState.read(
                cluster.kafka.clientProperties(), cluster.wire(), line -> lines.isEmpty() || lines.contains(line));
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

    private static String describe(LineState state, LineState firstRegion) {
        if (state.getSeq() != null) {
            return describeRegion(state);
        }
        FleetStatus fleet = new FleetStatus(firstRegion.getTime());
        if (state.getRequest() != null) {
            return Policy.SOONEST.label().equals(firstRegion.getPolicy()) ? fleet.call(state) : describeRequest(state);
        }
        return state.getActivity() != null ? fleet.crew(state) : describeServer(state);
    }

    private static String describeRegion(LineState region) {
        return "Line " + region.getLine() + (region.getRegion() > 0 ? ", region " + region.getRegion() : "") + " under "
                + region.getPolicy() + ", up to seq " + region.getSeq() + ": "
                + Spelling.count(region.getServers(), "server") + ", " + Spelling.count(region.getRequests(), "request")
                + ", " + region.getWaiting() + " waiting; cost " + Spelling.amount(region.getCost()) + ", optimum "
                + Spelling.amount(region.getOptimum())
                + (region.getTime() == null ? "" : "; its clock is at " + Instant.ofEpochMilli(region.getTime()))
                + (region.getNotice() == null ? "" : "; " + region.getNotice());
    }

    private static String describeServer(LineState server) {
        return "  server " + server.getServer() + " at " + Spelling.amount(server.getPosition()) + " has "
                + server.getLoad() + " of " + server.getCapacity()
                + (server.getLoad() < server.getCapacity() ? ", free" : "");
    }

    private static String describeRequest(LineState request) {
        return "  " + request.getRequest() + " at " + Spelling.amount(request.getPosition())
                + (request.getServer() == null
                        ? " waits"
                        : " is on " + request.getServer() + ", distance " + Spelling.amount(request.getDistance()))
                + (request.getPinned() ? ", pinned" : "")
                + (request.getQueuePriority() != 0 ? ", priority " + request.getQueuePriority() : "");
    }
}
