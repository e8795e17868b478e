package io.linematch.analysis.report;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.annotation.JsonFormat;
import io.linematch.events.Printable;
import io.linematch.logs.input.Units;
import io.linematch.matcher.Inspection;
import io.linematch.matcher.ServerStatus;
import io.linematch.matcher.spi.Region;
import io.linematch.schemas.Assignment;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** The page of {@code inspect}: a line's matchings one above the other, step by step. */
public final class InspectionPage {
    /** Each frame has all the requests, so only a small line gets one for every step. */
    public static final int MOST_STEPPED = 150;

    public static final int MOST_DRAWN = 3000;
    private static final int MOST_FRAMES = 400;
    private static final int MOST_REGIONS = 20;

    @JsonFormat(shape = JsonFormat.Shape.ARRAY)
    record Drawn(
            String id,
            double position,
            @Nullable String server,
            @Nullable String offline,
            @Nullable String online,
            boolean frozen,
            boolean active) {}

    record Move(
            String type,
            @Nullable String request,
            @Nullable String server,
            @Nullable String from,
            @Nullable String reason,
            @Nullable String policy) {}

    /** Its servers are null while they are those of the frame before. */
    record Frame(
            long step,
            String policy,
            double cost,
            double optimum,
            @Nullable Double offlineCost,
            @Nullable Double onlineCost,
            @Nullable Map<String, Double> servers,
            List<Drawn> requests,
            List<Inspection.Interval> intervals,
            List<Move> moves) {}

    private final Map<String, List<Frame>> regions = new LinkedHashMap<>();
    private final Map<String, Map<String, Double>> lastServers = new HashMap<>();
    private final Set<String> notes = new LinkedHashSet<>();
    private boolean areTimes = true;

    /** Adds the frame of a step, if the region is still small enough to step through. */
    public void addStep(String line, Region region, long step, List<Assignment> changes) {
        int requests = region.view().requestCount();
        if (requests > 0
                && requests <= MOST_STEPPED
                && regions.getOrDefault(nameOf(line, region), List.of()).size() < MOST_FRAMES) {
            add(line, region, step, changes);
        }
    }

    /** Adds a region's last frame, unless it has that already. */
    public void addEnd(String line, Region region, long step) {
        List<Frame> frames = regions.getOrDefault(nameOf(line, region), List.of());
        if (frames.isEmpty() || frames.get(frames.size() - 1).step < step) {
            add(line, region, step, List.of());
        }
        if (!frames.isEmpty() && (region.view().requestCount() > MOST_STEPPED || frames.size() > MOST_FRAMES)) {
            notes.add("the steps are shown while a line has up to " + MOST_STEPPED + " requests, for " + MOST_FRAMES
                    + " steps at most, and then its last state");
        }
    }

    private void add(String line, Region region, long step, List<Assignment> changes) {
        String name = nameOf(line, region);
        if (Math.max(region.view().serverCount(), region.view().requestCount()) > MOST_DRAWN) {
            notes.add("a state with over " + MOST_DRAWN + " servers or requests is not drawn; use --step, or --json");
            return;
        }
        if (!regions.containsKey(name) && regions.size() == MOST_REGIONS) {
            notes.add("only the first " + MOST_REGIONS + " lines and regions are drawn; pick one with --line");
            return;
        }
        areTimes &= region.settings().kind().slots();
        Inspection state = region.inspect(step);
        Map<String, Double> servers = region.view().servers().stream()
                .collect(Collectors.toMap(ServerStatus::server, ServerStatus::position));
        regions.computeIfAbsent(name, unused -> new ArrayList<>())
                .add(new Frame(
                        step,
                        state.policy().label(),
                        state.cost(),
                        state.optimum(),
                        state.offlineCost(),
                        state.onlineCost(),
                        servers.equals(lastServers.put(name, servers)) ? null : servers,
                        state.requests().stream()
                                .map(each -> new Drawn(
                                        each.request(),
                                        each.position(),
                                        each.server(),
                                        each.offline(),
                                        each.online(),
                                        Boolean.TRUE.equals(each.frozen()),
                                        Boolean.TRUE.equals(each.active())))
                                .toList(),
                        requireNonNullElse(state.intervals(), List.of()),
                        changes.stream()
                                .filter(change -> change.getRegion() == region.index())
                                .map(change -> new Move(
                                        change.getType().name(),
                                        change.getRequest(),
                                        change.getServer(),
                                        change.getFrom(),
                                        change.getReason(),
                                        change.getPolicy()))
                                .toList()));
    }

    private static String nameOf(String line, Region region) {
        return region.index() == 0 ? line : line + ", region " + region.index();
    }

    public Set<String> notes() {
        return notes;
    }

    public void write(Path file) throws IOException {
        Page page = new Page(areTimes && !regions.isEmpty() ? Units.OF_EVENTS.withTimes() : Units.OF_EVENTS);
        page.addNotes(List.copyOf(notes));
        page.data.putPOJO(
                "lines",
                regions.entrySet().stream()
                        .map(region -> Map.of("name", Printable.of(region.getKey()), "frames", region.getValue()))
                        .toList());
        page.write(file, "inspect.html", List.of("draw.js", "inspect.js"));
    }
}
