package io.linematch.analysis.result;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.linematch.matcher.output.Output;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;

/** A command's figures as JSON, for programs. */
public final class SummaryFile {
    public static final String NAME = "summary.json";

    private static final ObjectMapper JSON = new ObjectMapper();

    private SummaryFile() {}

    public static ObjectNode of(Object figures) {
        return JSON.valueToTree(figures);
    }

    /** A ratio to an optimum of 0 is null. */
    public static ObjectNode of(RunFigures figures) {
        return of(figures.experience())
                .putPOJO("policies", figures.policies)
                .putPOJO("handOvers", figures.firstHandOvers)
                .put("lines", figures.lines())
                .put("requests", figures.requests())
                .put("rejected", figures.rejected())
                .put("cost", figures.cost())
                .put("optimum", figures.optimum())
                .put("averageRatio", finite(figures.averageRatio()))
                .put("worstRatio", finite(figures.worstRatio()))
                .put("moves", figures.moves())
                .put("movesPerRequest", figures.movesPerRequest())
                .put("mostMoves", figures.mostMoves())
                .put("stepsOverBound", figures.found(Output.Finding.OVER_BOUND))
                .put("serversSentPastNearer", figures.found(Output.Finding.PASSED_NEARER));
    }

    public static void write(Path folder, Object summary) throws IOException {
        Files.writeString(
                folder.resolve(NAME), JSON.writerWithDefaultPrettyPrinter().writeValueAsString(summary) + "\n");
    }

    private static @Nullable Double finite(double value) {
        return Double.isFinite(value) ? value : null;
    }
}
