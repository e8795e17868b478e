package io.linematch.cli;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.plan.FleetPlan;
import io.linematch.analysis.plan.Periods;
import io.linematch.analysis.plan.Roster;
import io.linematch.analysis.plan.Target;
import io.linematch.analysis.report.FleetReport;
import io.linematch.analysis.report.Report;
import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.simulation.Breakdown;
import io.linematch.analysis.simulation.DispatchRule;
import io.linematch.analysis.simulation.FleetFigures;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.LineResult;
import io.linematch.analysis.simulation.ResponseFigures;
import io.linematch.analysis.simulation.Simulation;
import io.linematch.analysis.simulation.SimulationSummary;
import io.linematch.analysis.simulation.Travel;
import io.linematch.analysis.terminal.ProgressBar;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.events.UserError;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.matcher.text.Messages;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * {@code plan --speed}.
 *
 * @param crews how many to place in each shift; null to find the fewest
 */
record FleetPlanning(Scenario scenario, @Nullable Integer crews, Periods periods, double share, Terminal terminal) {
    /** Returns the scenario under a policy that can heed its calls' needs, unless the user has named another. */
    static Scenario heedingNeeds(Scenario scenario, Terminal terminal) {
        Policy policy = scenario.settings().policy();
        if (!scenario.hasNeeds() || policy == Policy.SOONEST) {
            return scenario;
        }
        if (policy != null) {
            throw new UserError(
                    "calls have needs, and policy " + policy.label() + " sends any crew; plan with --policy soonest");
        }
        terminal.note("note: calls have needs, so this plan is for --policy soonest");
        return scenario.under(scenario.settings().withPolicy(Policy.SOONEST));
    }

    /** Returns the exit status. */
    int run(Path out) throws IOException {
        int status = scenario.printRejections(terminal);
        FleetReport report = new FleetReport(scenario.units(), line -> true, scenario.within());
        Predicate<String> withPaths = report.withPaths(scenario.lines());
        CrewTable table = new CrewTable();
        List<LineLog> planned = new ArrayList<>();
        List<LineResult> results = new ArrayList<>();
        List<String> findings = new ArrayList<>();
        for (LineLog log : scenario.lines()) {
            Target target = Target.on(log, scenario.within(), share);
            List<String> remarks = new ArrayList<>();
            Roster roster = plan(log, target, remarks);
            LineLog working = roster.working(log);
            LineResult result = simulate(working, withPaths.test(log.line()));
            List<String> found = describe(roster, result, target);
            found.addAll(remarks);
            found.forEach(terminal::say);
            SimulationSummary.printGroups(
                    Breakdown.of(List.of(result), working.shifts(), scenario.within(), periods.zone()), terminal);
            table.add(log.line(), roster);
            planned.add(working);
            results.add(result);
            findings.addAll(found);
        }
        table.write(out, terminal);
        terminal.say("Crews:    " + out.toAbsolutePath().normalize()
                + ", for simulate or compare with --servers and the same flags");
        report.addPlan(table.cells(), findings);
        report.add("simulated with the planned fleet", scenario.assumptions(), results, planned);
        OutputFiles.writeReport(reportBeside(out), report::write, terminal);
        return status;
    }

    static Path reportBeside(Path table) {
        return table.resolveSibling(
                String.valueOf(table.getFileName()).replaceFirst("(?<=.)\\.[^.]*$", "") + "-" + Report.FILE_NAME);
    }

    private Roster plan(LineLog log, Target target, List<String> findings) {
        FleetPlan.Fleet fleet;
        List<FleetPlan.Fleet> neighbours;
        try (ProgressBar progress = new ProgressBar(terminal, "Fleets tried", 0)) {
            FleetPlan plan = new FleetPlan(log, scenario.travel(), target, periods, allowedPlaces(log), trial -> {
                progress.advance();
                return simulate(trial, false);
            });
            fleet = crews != null ? plan.place(crews) : plan.fewest().orElseThrow(() -> outOfReach(log, plan));
            neighbours = crews != null ? List.of() : plan.neighbours(fleet);
            plan.remarks().forEach(remark -> findings.add("Line " + Messages.quote(log.line()) + ": " + remark));
        }
        if (!neighbours.isEmpty()) {
            terminal.say("Line " + Messages.quote(log.line()) + ": crews, and the share of all the log's calls reached"
                    + inTime());
        }
        for (FleetPlan.Fleet other : neighbours) {
            terminal.say(String.format(
                    Locale.ROOT,
                    "%6d %7s%s",
                    other.roster().size(),
                    SimulationSummary.share(ResponseFigures.of(List.of(other.result()), scenario.within())),
                    other.equals(fleet) ? "  <- planned" : ""));
        }
        return fleet.roster();
    }

    private LineResult simulate(LineLog log, boolean withPaths) {
        Travel travel = scenario.travel();
        return Simulation.run(
                log,
                travel,
                DispatchRule.of(travel.on(log.line()).forMatcher(scenario.settings())),
                new LineResult(log.line(), withPaths));
    }

    private double[] allowedPlaces(LineLog log) {
        Settings settings = scenario.travel().on(log.line()).withOwnPlaces(scenario.settings());
        List<Double> turns =
                scenario.travel().isDivided() ? requireNonNullElse(settings.turns(), List.of()) : List.of();
        return requireNonNullElse(settings.standbyAt(), turns).stream()
                .mapToDouble(place -> place)
                .sorted()
                .distinct()
                .toArray();
    }

    private List<String> describe(Roster roster, LineResult result, Target target) {
        ResponseFigures all = ResponseFigures.of(List.of(result), scenario.within());
        List<String> text = new ArrayList<>();
        text.add("Line " + Messages.quote(result.line()) + ": " + Spelling.count(roster.size(), "crew")
                + (periods.count() == 1
                        ? ""
                        : IntStream.range(0, periods.count())
                                .mapToObj(
                                        period -> roster.crews().get(period).size() + " from " + periods.start(period))
                                .collect(Collectors.joining(", ", " (", ")")))
                + ". On the whole log, " + achieved(all) + "; " + Spelling.count(all.neverReached(), "call")
                + " never reached.");
        if (target.heldOut().isEmpty()) {
            text.add("The log is too short to keep any days back from the fit, so other days may well be worse.");
        } else {
            text.add("On the " + Spelling.count(target.heldOut().size(), "day")
                    + " that the places were not fitted on, "
                    + achieved(ResponseFigures.of(List.of(result), scenario.within(), call -> !target.isFitted(call)))
                    + "."
                    + (crews != null
                            ? ""
                            : " The fleet has a margin over " + Spelling.percent(share)
                                    + ", so that other such logs reach it too."));
        }
        if (!FleetFigures.of(List.of(result)).growingQueues().isEmpty()) {
            text.add("The queue was still growing at the end: this fleet is too small for these calls.");
        }
        return text;
    }

    private String achieved(ResponseFigures calls) {
        return (calls.shareWithin() == null
                        ? ""
                        : SimulationSummary.share(calls) + " are reached" + inTime() + ", and ")
                + "the mean response is " + SimulationSummary.mean(calls);
    }

    private String inTime() {
        return " within " + Spelling.amount(requireNonNull(scenario.within())) + " min";
    }

    private UserError outOfReach(LineLog log, FleetPlan plan) {
        return new UserError(
                "no fleet of up to " + Spelling.count(plan.mostTried(), "crew") + " reaches " + Spelling.percent(share)
                        + " of the calls on line " + Messages.quote(log.line()) + inTime()
                        + "; raise --within or --speed, lower --share, or try --after return. With --crews N it shows what a given fleet reaches");
    }
}
