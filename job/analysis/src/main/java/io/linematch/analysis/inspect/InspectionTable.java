package io.linematch.analysis.inspect;

import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.logs.input.Units;
import io.linematch.matcher.Inspection;
import io.linematch.matcher.Policy;
import io.linematch.matcher.spi.Region;
import io.linematch.matcher.text.Messages;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Prints inspections: a row for each region and, if they are all of one line, its requests. */
public final class InspectionTable {
    private static final int MOST_REQUESTS = 50;

    private record Row(
            String line,
            int region,
            List<String> cells,
            @Nullable String remark) {}

    private final List<Row> rows = new ArrayList<>();
    private final List<List<String>> requests = new ArrayList<>();
    private long requestCount;

    public void add(String line, Region region, Inspection state, @Nullable Long storedBytes) {
        Units units = region.settings().kind().slots() ? Units.OF_EVENTS.withTimes() : Units.OF_EVENTS;
        Function<@Nullable Double, String> cost = value -> value == null ? "-" : Spelling.meanDistance(value, units);
        List<Inspection.Request> all = state.requests();
        List<Inspection.Interval> intervals = state.intervals();
        Inspection.HandOver handOver = state.handedOver();
        boolean freezes = state.policy() == Policy.RECOURSE || state.policy() == Policy.CAPPED;
        rows.add(new Row(
                line,
                state.region(),
                Stream.of(
                                line,
                                state.region(),
                                state.step(),
                                state.policy().label(),
                                region.view().serverCount(),
                                all.size(),
                                cost.apply(state.cost()),
                                cost.apply(state.optimum()),
                                cost.apply(state.offlineCost()),
                                cost.apply(state.onlineCost()),
                                freezes
                                        ? all.stream()
                                                .filter(request -> Boolean.TRUE.equals(request.frozen()))
                                                .count()
                                        : "-",
                                intervals == null ? "-" : intervals.size(),
                                storedBytes == null ? "-" : size(storedBytes),
                                size(region.heapBytes()))
                        .map(String::valueOf)
                        .toList(),
                handOver == null
                        ? null
                        : "Line " + Messages.quote(line)
                                + (state.region() > 0 ? ", region " + state.region() + "," : "") + " was "
                                + Spelling.handOver(handOver) + "."));
        requestCount += all.size();
        all.stream()
                .limit(MOST_REQUESTS - requests.size())
                .forEach(each -> requests.add(Stream.<@Nullable Object>of(
                                each.request(),
                                units.spellPosition(each.position()),
                                requireNonNullElse(each.server(), "(waits)"),
                                each.offline(),
                                each.online(),
                                each.settled(),
                                each.frozen(),
                                each.active(),
                                each.moves())
                        .map(cell ->
                                cell == null ? "-" : cell instanceof Boolean yes ? yes ? "yes" : "no" : cell.toString())
                        .toList()));
    }

    public void print(Terminal terminal) {
        rows.sort(Comparator.comparing(Row::line).thenComparingInt(Row::region));
        print(
                List.of(
                        "line",
                        "region",
                        "step",
                        "policy",
                        "servers",
                        "requests",
                        "cost",
                        "optimum",
                        "M*",
                        "M′",
                        "frozen",
                        "intervals",
                        "stored",
                        "heap"),
                rows.stream().map(Row::cells).toList(),
                terminal);
        rows.stream().map(Row::remark).filter(Objects::nonNull).forEach(terminal::say);
        if (rows.stream().map(Row::line).distinct().count() == 1 && !requests.isEmpty()) {
            terminal.say("");
            print(
                    List.of("request", "position", "output", "M*", "M′", "settled", "frozen", "active", "moves"),
                    requests,
                    terminal);
            if (requestCount > requests.size()) {
                terminal.say("These are the first " + requests.size() + " of " + Spelling.count(requestCount, "request")
                        + "; --json has them all.");
            }
        }
    }

    /** Prints rows under a header, the first column to the left and the others to the right. */
    public static void print(List<String> header, List<List<String>> body, Terminal terminal) {
        List<List<String>> all = Stream.concat(Stream.of(header), body.stream()).toList();
        int[] widths = IntStream.range(0, header.size())
                .map(column -> Math.min(
                        40,
                        all.stream()
                                .mapToInt(row -> row.get(column).length())
                                .max()
                                .orElseThrow()))
                .toArray();
        for (List<String> row : all) {
            terminal.say(IntStream.range(0, row.size())
                    .mapToObj(column -> String.format(
                            Locale.ROOT,
                            "%" + (column == 0 ? "-" : "") + Math.max(1, widths[column]) + "s",
                            row.get(column)))
                    .collect(Collectors.joining("  ")));
        }
    }

    private static String size(long bytes) {
        return bytes < 10_000 ? bytes + " B" : bytes < 10_000_000 ? bytes / 1000 + " kB" : bytes / 1_000_000 + " MB";
    }
}
