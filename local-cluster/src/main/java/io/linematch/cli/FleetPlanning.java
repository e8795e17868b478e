package io.linematch.cli;

import static java.util.Objects.requireNonNull;

import io.linematch.analysis.plan.FleetPlan;
import io.linematch.analysis.plan.Plan;
import io.linematch.analysis.result.RunFigures;
import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.result.Summary;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.ResponseFigures;
import io.linematch.analysis.simulation.Simulation;
import io.linematch.analysis.simulation.Travel;
import io.linematch.analysis.terminal.ProgressBar;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.events.LineOptions;
import io.linematch.logs.input.Input;
import io.linematch.logs.input.Units;
import io.linematch.logs.input.UserError;
import io.linematch.matcher.Settings;
import io.linematch.matcher.text.Messages;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** {@code plan --speed}. */
record FleetPlanning(TravelOptions options, LineOptions lines, double share, Path out, Terminal terminal) {
    /** Returns the exit status. */
    int run(Input requests, double resolution) throws IOException {
        Travel travel = options.checked();
        Double within = options.within;
        if (within == null) {
            throw new UserError("plan --speed needs --within: the minutes in which a crew should reach a call");
        }
        Settings settings = lines.checkedSettings().withResolution(resolution);
        RunFigures figures = new RunFigures();
        Map<String, FleetPlan> plans = new LinkedHashMap<>();
        List<LineLog> logs = options.read(requests, resolution, figures::rejected, terminal);
        Summary.printRejections(figures, terminal);
        for (LineLog log : logs) {
            FleetPlan plan;
            try (ProgressBar progress = new ProgressBar(terminal, "Fleets tried", 0)) {
                plan = new FleetPlan(log, resolution, share, fleet -> {
                    progress.advance();
                    return requireNonNull(ResponseFigures.of(List.of(Simulation.run(fleet, travel, settings)), within)
                            .shareWithin());
                });
            }
            print(log.line(), plan, within);
            plans.put(log.line(), plan);
        }
        write(plans, within);
        return figures.rejected() > 0 ? Main.SOME_REJECTED : 0;
    }

    private void print(String line, FleetPlan plan, double within) {
        terminal.say("Line " + Messages.quote(line) + ": crews, and the share of calls reached within "
                + Spelling.amount(within) + " min");
        for (FleetPlan.Fleet fleet : plan.neighbours()) {
            terminal.say(String.format(
                    Locale.ROOT,
                    "%6d %7s%s",
                    fleet.crews().size(),
                    Spelling.percent(fleet.share()),
                    plan.fewest().equals(Optional.of(fleet)) ? "  <- planned" : ""));
        }
    }

    private void write(Map<String, FleetPlan> plans, double within) throws IOException {
        List<Plan.Depot> crews = new ArrayList<>();
        plans.forEach((line, plan) -> plan.fewest()
                .orElseThrow(() -> new UserError("no fleet of up to "
                        + Spelling.count(
                                plan.neighbours()
                                        .get(plan.neighbours().size() - 1)
                                        .crews()
                                        .size(),
                                "crew")
                        + " reaches " + Spelling.percent(share) + " of the calls on line " + Messages.quote(line)
                        + " within " + Spelling.amount(within)
                        + " min; raise --within or --speed, lower --share, or try --after return"))
                .crews()
                .forEach(crew -> crews.add(new Plan.Depot(line, crew.crew(), crew.position(), 1))));
        PlanCommand.write(crews, Units.OF_EVENTS, out, terminal);
        terminal.say("With " + Spelling.count(crews.size(), "crew") + ", at least " + Spelling.percent(share)
                + " of this log's calls are reached in time. Other days will differ.");
        terminal.say("Crews:    " + out.toAbsolutePath().normalize() + ", for simulate or compare with --servers");
    }
}
