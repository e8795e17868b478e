package io.linematch.benchmarks;

import static java.util.Objects.requireNonNull;

import io.linematch.analysis.plan.FleetPlan;
import io.linematch.analysis.plan.Periods;
import io.linematch.analysis.plan.Roster;
import io.linematch.analysis.plan.Target;
import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.ResponseFigures;
import io.linematch.analysis.simulation.RoadLog;
import io.linematch.analysis.simulation.Shift;
import io.linematch.analysis.simulation.Simulation;
import io.linematch.analysis.simulation.Travel;
import io.linematch.matcher.Settings;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Locale;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Whether planned fleets hold on logs that they have not seen, and how near they are to the fewest crews. */
final class Plans {
    private static final double SHARE = 0.9;
    private static final Periods ALL_DAY = new Periods(List.of(), ZoneOffset.UTC, true);

    private Plans() {}

    static void print() {
        Markdown.header("Log", "Road", "Within, min", "Crews", "Share on a fresh seed");
        int reached = 0;
        for (int seed = 0; seed < 20; seed++) {
            RoadLog kind = List.of(RoadLog.values()).get(seed % 3);
            int rate = 2 + seed % 5;
            boolean divided = seed % 2 == 1;
            Travel travel =
                    travel(divided ? RoadLog.dividedRoad() : Settings.defaults().withSpeed(60));
            double within = divided ? 30 : 20;
            LineLog log = month(kind, rate, 100 + seed);
            double[] allowed = divided
                    ? IntStream.rangeClosed(0, 20)
                            .mapToDouble(turn -> 10 * turn)
                            .toArray()
                    : new double[0];
            Roster roster = plan(log, travel, within, allowed);
            double share = shareOf(roster.working(month(kind, rate, 200 + seed)), travel, within);
            reached += share >= SHARE ? 1 : 0;
            Markdown.row(
                    "`" + kind.name().toLowerCase(Locale.ROOT) + "` " + rate,
                    divided ? "divided" : "plain",
                    (int) within,
                    roster.size(),
                    Spelling.percent(share));
        }
        System.out.println("\n" + reached + " of 20 reach " + Spelling.percent(SHARE) + " on the fresh seed.");

        Markdown.header("Small log", "Planned", "Fewest, by trying every choice of 10 places");
        double[] places =
                IntStream.range(0, 10).mapToDouble(place -> 10 + 20 * place).toArray();
        Travel travel = travel(Settings.defaults().withSpeed(60));
        for (int seed = 0; seed < 12; seed++) {
            LineLog log = List.of(RoadLog.values()).get(seed % 3).generate(1 + seed % 2, 25, 1, 300 + seed);
            int fewest = IntStream.iterate(1, crews -> crews + 1)
                    .filter(crews -> anyReaches(log, travel, places, 0, crews, List.of()))
                    .findFirst()
                    .orElseThrow();
            Markdown.row(seed + 1, plan(log, travel, 30, places).size(), fewest);
        }
    }

    private static Travel travel(Settings road) {
        return new Travel(Travel.in(road).world(), Travel.After.RETURN, 300_000, null);
    }

    private static LineLog month(RoadLog kind, int rate, long seed) {
        return RoadLog.withDirections(kind.generate(rate, 30 * 24 * rate, 1, seed), seed);
    }

    private static Roster plan(LineLog log, Travel travel, double within, double[] allowed) {
        return new FleetPlan(
                        log,
                        travel,
                        Target.on(log, within, SHARE),
                        ALL_DAY,
                        allowed,
                        trial -> Simulation.run(trial, travel, Responses.SOONEST))
                .fewest()
                .orElseThrow()
                .roster();
    }

    private static double shareOf(LineLog log, Travel travel, double within) {
        return requireNonNull(ResponseFigures.of(List.of(Simulation.run(log, travel, Responses.SOONEST)), within)
                .shareWithin());
    }

    private static boolean anyReaches(
            LineLog log, Travel travel, double[] places, int first, int crews, List<Shift> chosen) {
        if (chosen.size() == crews) {
            return shareOf(log.withShifts(chosen), travel, 30) >= SHARE;
        }
        return IntStream.range(first, places.length)
                .anyMatch(place -> anyReaches(
                        log,
                        travel,
                        places,
                        place,
                        crews,
                        Stream.concat(chosen.stream(), Stream.of(Shift.always("crew-" + chosen.size(), places[place])))
                                .toList()));
    }
}
