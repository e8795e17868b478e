package io.linematch.benchmarks;

import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.simulation.DispatchRule;
import io.linematch.analysis.simulation.FleetFigures;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.LineResult;
import io.linematch.analysis.simulation.ResponseFigures;
import io.linematch.analysis.simulation.RoadLog;
import io.linematch.analysis.simulation.Simulation;
import io.linematch.analysis.simulation.SoonestFree;
import io.linematch.analysis.simulation.Travel;
import io.linematch.matcher.Policy;
import io.linematch.matcher.QueueOrder;
import io.linematch.matcher.Settings;
import io.linematch.matcher.Standby;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** The mean response of 20 crews at 60 km/h on logs of 5,000 calls, on a divided road and on a plain one. */
final class Responses {
    record Log(RoadLog kind, int rate) {}

    /** All but the minutes are for each call. */
    record Mean(double minutes, double moves, double km, double standbyOrders) {}

    static final List<Log> LOGS = List.of(
            new Log(RoadLog.EVEN, 8),
            new Log(RoadLog.EVEN, 16),
            new Log(RoadLog.EVEN, 24),
            new Log(RoadLog.RUSH, 6),
            new Log(RoadLog.RUSH, 12),
            new Log(RoadLog.RUSH, 18));

    /** Its hot spot moves. It is left out of the means over the logs. */
    static final Log COMMUTE = new Log(RoadLog.COMMUTE, 8);

    /** The best that the policies by distance offer without a setting tuned to the road. */
    static final Settings DIVERTING = Settings.defaults()
            .withPolicy(Policy.BOUNDED)
            .withQueueOrder(QueueOrder.DISTANCE)
            .withWaitWeight(0.1)
            .withDivertSaving(2);

    static final Settings SOONEST = Settings.defaults().withPolicy(Policy.SOONEST);

    /** The rules were tuned on the seeds 1 to 3. */
    private static final List<Integer> SEEDS = List.of(11, 12, 13, 14, 15);

    private Responses() {}

    static void print() {
        for (Travel travel : List.of(Travel.in(RoadLog.dividedRoad()), Travel.at(60))) {
            List<Log> logs = Stream.concat(LOGS.stream(), Stream.of(COMMUTE)).toList();
            Markdown.header(Stream.of(
                            Stream.of(travel.isDivided() ? "Divided road" : "Plain road"),
                            logs.stream().map(log -> "`" + log.kind.name().toLowerCase(Locale.ROOT) + "` " + log.rate),
                            Stream.of("Beside `bounded`", "Moves", "km", "Standby orders"))
                    .flatMap(cells -> cells)
                    .toArray());
            Map<String, Function<LineLog, DispatchRule>> rows = new LinkedHashMap<>();
            rows.put("`bounded`, nearest first", matcher(travel, DIVERTING));
            rows.put("The same, `maxDistance` 40", matcher(travel, DIVERTING.withMaxDistance(40)));
            rows.put("The soonest free crew", log -> new SoonestFree(travel));
            rows.put("The same, and free crews drive home", log -> new SoonestFree(travel));
            rows.put("Solving afresh", log -> new SolvingAfresh(travel));
            rows.put("`soonest`", matcher(travel, SOONEST));
            rows.put("With standby `home`", matcher(travel, SOONEST.withStandby(Standby.HOME)));
            rows.put("With a compliance table", log -> new StandbyBaseline.Compliance(log, travel));
            rows.put("With DMEXCLP", log -> new StandbyBaseline.Dmexclp(log, travel, travel.isDivided() ? 15 : 8));
            rows.put("With standby `demand`", matcher(travel, SOONEST.withStandby(Standby.DEMAND)));
            List<Mean> first = null;
            for (Map.Entry<String, Function<LineLog, DispatchRule>> row : rows.entrySet()) {
                List<Mean> means = logs.parallelStream()
                        .map(log -> mean(
                                log,
                                row.getKey().endsWith("drive home")
                                        ? new Travel(travel.world(), Travel.After.RETURN, travel.reportEvery(), null)
                                        : travel,
                                row.getValue(),
                                SEEDS,
                                5000))
                        .toList();
                first = requireNonNullElse(first, means);
                printRow(row.getKey(), means, first);
            }
        }
    }

    static Function<LineLog, DispatchRule> matcher(Travel travel, Settings settings) {
        return log -> DispatchRule.of(travel.forMatcher(settings));
    }

    static void printRow(String name, List<Mean> means, List<Mean> first) {
        List<Object> cells = new ArrayList<>(List.of(name));
        means.forEach(mean -> cells.add(String.format(Locale.ROOT, "%.1f", mean.minutes)));
        cells.add(String.format(
                Locale.ROOT,
                "%.3f",
                Math.exp(IntStream.range(0, LOGS.size())
                        .mapToDouble(i -> Math.log(means.get(i).minutes / first.get(i).minutes))
                        .average()
                        .orElseThrow())));
        Stream.<ToDoubleFunction<Mean>>of(Mean::moves, Mean::km, Mean::standbyOrders)
                .forEach(part -> cells.add(means.stream()
                        .limit(LOGS.size())
                        .mapToDouble(part)
                        .average()
                        .orElseThrow()));
        Markdown.row(cells.toArray());
    }

    /** Calls that a reach leaves waiting at the end of a log are few, and are left out. */
    static Mean mean(
            Log log, Travel travel, Function<LineLog, DispatchRule> dispatcher, List<Integer> seeds, int calls) {
        List<LineResult> results = new ArrayList<>();
        for (int seed : seeds) {
            LineLog plain = log.kind.generate(log.rate, calls, 20, seed);
            LineLog drawn = travel.isDivided() ? RoadLog.withDirections(plain, seed) : plain;
            results.add(Simulation.run(drawn, travel, dispatcher.apply(drawn), new LineResult(RoadLog.LINE, false)));
        }
        ResponseFigures all = ResponseFigures.of(results, null);
        FleetFigures fleet = FleetFigures.of(results);
        if (all.neverReached() > all.calls() / 1000) {
            throw new IllegalStateException(all.neverReached() + " calls were never reached");
        }
        return new Mean(
                all.mean(),
                all.movesPerCall(),
                fleet.distanceDriven() / (double) all.calls(),
                fleet.standbyOrdersPerCall());
    }
}
