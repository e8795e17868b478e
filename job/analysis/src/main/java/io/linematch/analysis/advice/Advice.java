package io.linematch.analysis.advice;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.replay.Futures;
import io.linematch.analysis.simulation.Call;
import io.linematch.analysis.simulation.DispatchRule;
import io.linematch.analysis.simulation.FleetFigures;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.LineResult;
import io.linematch.analysis.simulation.ResponseFigures;
import io.linematch.analysis.simulation.Simulation;
import io.linematch.analysis.simulation.SoonestFree;
import io.linematch.analysis.simulation.Travel;
import io.linematch.matcher.Settings;
import io.linematch.matcher.settings.Setting;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.function.Predicate;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Simulates a log under a few ways of dispatching, and recommends one. The calls are cut into blocks. It chooses on every other
 * block and reports on the rest, so both parts have the busy times, and the gain is not luck in the calls that it chose by.
 *
 * @param simplerThanBest whether a row with more settings did better, but not beyond the noise
 * @param bestWasUnsafe whether the row that did best was passed over for what it did on the other blocks
 */
public record Advice(List<Row> rows, Row recommended, int blocks, boolean simplerThanBest, boolean bestWasUnsafe) {
    /**
     * One simulation.
     *
     * @param chosenOn its figures on the blocks that the choice goes by
     * @param others those on the rest
     */
    public record Row(
            Candidates.Candidate candidate,
            ResponseFigures all,
            ResponseFigures chosenOn,
            ResponseFigures others,
            FleetFigures fleet) {
        /** Returns how many calls waited for ever. */
        public long stranded() {
            return all.neverReached() - all.gaveUp();
        }
    }

    /** With fewer calls than this, each part is too small to go by. */
    public static final int FEWEST_CALLS = 200;

    private static final int MOST_BLOCKS = 40;

    /** A simpler row goes first if the best gains under two standard errors and under the first share, or under the second in any case. */
    private static final double MOST_GIVEN_UP = 0.05;

    private static final double NEGLIGIBLE = 0.02;

    /** A row with each call's response, or NaN. */
    @SuppressWarnings("ArrayRecordComponent") // Never compared.
    private record Trial(Row row, double[] minutes) {}

    /**
     * Simulates each candidate, on all cores.
     *
     * @param done is told of each simulation that ends, from any thread
     */
    public static Advice of(
            List<LineLog> lines,
            Travel travel,
            @Nullable Double within,
            Settings given,
            List<Candidates.Candidate> candidates,
            Runnable done) {
        List<Call> byTime = lines.stream()
                .flatMap(line -> line.calls().stream())
                .sorted(Comparator.comparingLong(Call::time))
                .toList();
        int blocks = Math.min(MOST_BLOCKS, byTime.size());
        IdentityHashMap<Call, Integer> blockOf = new IdentityHashMap<>();
        IntStream.range(0, byTime.size())
                .forEach(i -> blockOf.put(byTime.get(i), (int) ((long) i * blocks / byTime.size())));
        Predicate<Call> chosenOn = call -> requireNonNull(blockOf.get(call)) % 2 == 0;
        List<CompletableFuture<Trial>> running = new ArrayList<>();
        ExecutorService cores = Executors.newWorkStealingPool();
        for (Candidates.Candidate candidate : candidates) {
            running.add(CompletableFuture.supplyAsync(
                    () -> {
                        List<LineResult> results = simulate(lines, travel, given, candidate, line -> false);
                        done.run();
                        return new Trial(
                                new Row(
                                        candidate,
                                        ResponseFigures.of(results, within),
                                        ResponseFigures.of(results, within, chosenOn),
                                        ResponseFigures.of(results, within, chosenOn.negate()),
                                        FleetFigures.of(results)),
                                results.stream()
                                        .flatMap(line -> line.responses().stream())
                                        .mapToDouble(response -> response.isReached() ? response.minutes() : Double.NaN)
                                        .toArray());
                    },
                    cores));
        }
        cores.shutdown();
        int[] blockOfCall = lines.stream()
                .flatMap(line -> line.calls().stream())
                .mapToInt(call -> requireNonNull(blockOf.get(call)))
                .toArray();
        double longestWait = byTime.stream()
                .mapToDouble(call -> call.giveUpAt() == null ? 0 : (double) (call.giveUpAt() - call.time()) / 60_000)
                .max()
                .orElse(0);
        return choose(running.stream().map(Futures::join).toList(), blockOfCall, blocks, longestWait);
    }

    public static List<LineResult> simulate(
            List<LineLog> lines,
            Travel travel,
            Settings given,
            Candidates.Candidate candidate,
            Predicate<String> withPaths) {
        Settings own = candidate.settings();
        if (own != null) {
            return lines.stream()
                    .map(line -> Simulation.run(
                            line,
                            travel,
                            DispatchRule.of(travel.on(line.line()).forMatcher(Setting.override(given, own))),
                            new LineResult(line.line(), withPaths.test(line.line()))))
                    .toList();
        }
        return lines.stream()
                .map(line -> SoonestFree.atItsBest(line, travel, withPaths.test(line.line())))
                .toList();
    }

    private static Advice choose(List<Trial> trials, int[] blockOfCall, int blocks, double longestWait) {
        // A call that is not reached counts as the longest wait that any row has, or leaving calls out would pay.
        double missed = Math.max(
                longestWait,
                trials.stream()
                        .mapToDouble(trial -> requireNonNullElse(trial.row.all.worstMinutes(), 0.0))
                        .max()
                        .orElseThrow());
        Map<Row, double[]> scores = new LinkedHashMap<>();
        for (Trial trial : trials) {
            double[] byBlock = new double[blocks];
            for (int call = 0; call < blockOfCall.length; call++) {
                byBlock[blockOfCall[call]] += Double.isNaN(trial.minutes[call]) ? missed : trial.minutes[call];
            }
            scores.put(trial.row, byBlock);
        }
        List<Row> rows = differing(List.copyOf(scores.keySet()));
        List<Row> usable =
                rows.stream().filter(row -> row.candidate.settings() != null).toList();
        Row plain = usable.get(0);
        long fewestStranded = usable.stream().mapToLong(Row::stranded).min().orElseThrow();
        ToDoubleFunction<Row> chosenOn = row -> sum(requireNonNull(scores.get(row)), 0);
        ToDoubleFunction<Row> others = row -> sum(requireNonNull(scores.get(row)), 1);
        List<Row> safe = usable.stream()
                .filter(row -> row.stranded() == fewestStranded
                        && (plain.stranded() > fewestStranded
                                || (others.applyAsDouble(row) <= others.applyAsDouble(plain)
                                        && chosenOn.applyAsDouble(row) <= chosenOn.applyAsDouble(plain))))
                .toList();
        Row best = Collections.min(safe, Comparator.comparingDouble(chosenOn));
        Row simplest = safe.stream()
                .filter(row -> isWithinNoise(requireNonNull(scores.get(row)), requireNonNull(scores.get(best))))
                .findFirst()
                .orElseThrow();
        return new Advice(
                rows,
                simplest,
                blocks,
                !simplest.equals(best),
                usable.stream().anyMatch(row -> chosenOn.applyAsDouble(row) < chosenOn.applyAsDouble(best)));
    }

    /** Leaves out a row that gives just what a simpler one with flags does. */
    private static List<Row> differing(List<Row> rows) {
        Set<List<Object>> seen = new HashSet<>();
        return rows.stream()
                .filter(row -> row.candidate.settings() == null || seen.add(List.of(row.all, row.fleet)))
                .toList();
    }

    private static double sum(double[] byBlock, int parity) {
        return IntStream.range(0, byBlock.length)
                .filter(block -> block % 2 == parity)
                .mapToDouble(block -> byBlock[block])
                .sum();
    }

    private static boolean isWithinNoise(double[] simpler, double[] best) {
        double[] losses = IntStream.range(0, best.length)
                .filter(block -> block % 2 == 0)
                .mapToDouble(block -> simpler[block] - best[block])
                .toArray();
        double loss = Arrays.stream(losses).sum();
        double mean = loss / losses.length;
        double error = Math.sqrt(
                Arrays.stream(losses).map(each -> (each - mean) * (each - mean)).sum()
                        * losses.length
                        / Math.max(1, losses.length - 1));
        return loss <= NEGLIGIBLE * sum(best, 0) || (loss <= 2 * error && loss <= MOST_GIVEN_UP * sum(best, 0));
    }

    /** Returns a candidate's row, unless it was not tried. */
    public Optional<Row> of(Candidates.Candidate candidate) {
        return rows.stream().filter(row -> row.candidate.equals(candidate)).findFirst();
    }
}
