package io.linematch.analysis.report;

import com.fasterxml.jackson.databind.node.ArrayNode;
import io.linematch.analysis.result.LineView;
import io.linematch.analysis.result.RunFigures;
import io.linematch.logs.input.Axis;
import io.linematch.logs.input.Units;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The report of a replay: distances, waits and moves, step by step. Fleets have a {@link FleetReport}. */
public final class Report {
    public static final String FILE_NAME = "report.html";

    private static final int MOST_LINES = 100;
    private static final int MOST_LINES_COMPARED = 12;
    /** All the drawn lines share this many logged changes, which keeps the file near a megabyte. */
    private static final int LOG_BUDGET = 16_000;

    private final Page page;
    private final Predicate<String> wanted;
    private final List<Trace> traces = new ArrayList<>();
    private final ArrayNode runs;

    public Report(Units units, Predicate<String> wanted) {
        page = new Page(units);
        runs = page.data.putArray("runs");
        this.wanted = wanted;
    }

    /** Returns a reader that traces one run's lines. The policy is given when several are compared. */
    public LineView.Reader recorder(@Nullable String policy) {
        return new Recorder(policy == null ? MOST_LINES : MOST_LINES_COMPARED, line -> {
            if (!wanted.test(line)) {
                return null;
            }
            traces.add(new Trace(line, policy));
            return traces.get(traces.size() - 1);
        });
    }

    /** Adds what the reader must know about the data. */
    public void addNotes(List<String> more) {
        page.addNotes(more);
    }

    /** Adds a run's figures, under the name of its policy or setting if several are compared. */
    public void add(@Nullable String policy, RunFigures figures) {
        runs.addObject()
                .put("policy", policy)
                .putPOJO("experience", figures.experience())
                .put("averageRatio", figures.averageRatio())
                .put("lines", figures.lines())
                .put("requests", figures.requests())
                .put("rejected", figures.rejected())
                .put("finalRatio", figures.finalRatio())
                .put("worstRatio", figures.worstRatio())
                .put("movesPerRequest", figures.movesPerRequest())
                .put("mostMoves", figures.mostMoves())
                .put("handOver", String.join(", ", figures.handOvers().keySet()));
    }

    public void write(Path file) throws IOException {
        if (!traces.isEmpty() && traces.stream().allMatch(Trace::areTimes)) {
            page.data.put("axis", Axis.TIMESTAMP.name());
        }
        page.data.putPOJO(
                "lines",
                traces.stream()
                        .map(trace -> trace.summary(LOG_BUDGET / traces.size()))
                        .toList());
        page.write(file, "report.html", List.of("draw.js", "charts.js", "line.js", "tables.js", "page.js"));
    }
}
