package io.linematch.benchmarks;

import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Moves per request, and the worst cost ratio, on 2,000 servers. */
final class MoveCounts {
    private static final int SEEDS = 10;
    private static final int SERVERS = 2000;

    private MoveCounts() {}

    static void print() {
        Markdown.header(
                "Workload",
                "`greedy`",
                "`online`",
                "`recourse`",
                "`farthest`",
                "`bounded`, ε = 0",
                "`bounded`, ε = 0.1");
        for (Workload workload : List.of(
                Workload.UNIFORM,
                Workload.FULL,
                Workload.HOTSPOT,
                Workload.SWEEP,
                Workload.ALTERNATING,
                Workload.CHURN,
                Workload.WAVE,
                Workload.SHIFT,
                Workload.LATE)) {
            Stream<String> cells = Stream.of(
                            Quality.settings(Policy.GREEDY),
                            Quality.settings(Policy.ONLINE),
                            Quality.settings(Policy.RECOURSE),
                            Quality.settings(Policy.FARTHEST),
                            Quality.settings(Policy.BOUNDED).withEpsilon(0.0),
                            Quality.settings(Policy.BOUNDED))
                    .map(settings -> mean(settings, workload, SEEDS))
                    .map(mean -> Markdown.cell(mean.movesPerRequest()) + " (" + Markdown.cell(mean.worstRatio()) + ")");
            Markdown.row(Stream.concat(Stream.of("`" + workload.label() + "`"), cells)
                    .toArray());
        }
    }

    /** What each limit on moves buys under {@code bounded}. The savings are counted in mean gaps between servers. */
    static void printLimits() {
        Markdown.header(
                "Workload",
                "No limit",
                "`minSaving` 1 gap",
                "`minSaving` 10 gaps",
                "`movesPerEvent` 4",
                "`movesPerEvent` 1");
        Settings free = Quality.settings(Policy.BOUNDED);
        double gap = (double) Workload.SPAN / SERVERS;
        for (Workload workload : List.of(Workload.FIFO, Workload.BUSY100, Workload.SHIFT, Workload.WAVE)) {
            Stream<String> cells = Stream.of(
                            free,
                            free.withMinSaving(gap),
                            free.withMinSaving(10 * gap),
                            free.withMovesPerEvent(4),
                            free.withMovesPerEvent(1))
                    .map(settings -> mean(settings, workload, SEEDS))
                    .map(mean -> String.format(
                            Locale.ROOT,
                            "%.2f, %d, %.3f",
                            mean.movesPerRequest(),
                            mean.mostInAStep(),
                            mean.meanRatio()));
            Markdown.row(Stream.concat(Stream.of("`" + workload.label() + "`"), cells)
                    .toArray());
        }
    }

    static Quality mean(Settings settings, Workload workload, int seeds) {
        List<Quality> runs = IntStream.rangeClosed(1, seeds)
                .mapToObj(seed -> Quality.of(settings, workload.events(SERVERS, seed)))
                .toList();
        return new Quality(
                runs.stream().mapToDouble(Quality::worstRatio).sum() / seeds,
                runs.stream().mapToDouble(Quality::meanRatio).sum() / seeds,
                runs.stream().mapToDouble(Quality::movesPerRequest).sum() / seeds,
                runs.stream().mapToInt(Quality::mostMoves).max().orElseThrow(),
                runs.stream().mapToInt(Quality::mostInAStep).max().orElseThrow());
    }
}
