package io.linematch.analysis.plan;

import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.simulation.Call;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.LineResult;
import io.linematch.analysis.simulation.Response;
import io.linematch.analysis.simulation.Shift;
import io.linematch.analysis.simulation.Travel;
import io.linematch.matcher.settings.Resolution;
import io.linematch.matcher.settings.Setting;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * Finds the fewest crews that reach a target on one line, or the best places for a given number, by simulating. The share
 * nearly always rises with the number of crews, so the number is doubled and then bisected. A plan by shifts starts from the plan for all day.
 */
public final class FleetPlan {
    /** A roster, and what it gave. */
    public record Fleet(Roster roster, LineResult result) {}

    /** More crews than half of the calls would only learn the log by heart. A tiny log may have one for each call. */
    private static final int TINY_LOG = 20;

    private static final int MOST_CREWS = 10_000;

    /** Moving single crews stops once it has simulated this many calls, or made this many trials. */
    private static final int CALLS_FOR_MOVING = 400_000;

    private static final int MOST_TRIALS = 120;

    private final LineLog log;
    private final Travel travel;
    private final Target target;
    private final Periods periods;
    private final Function<LineLog, LineResult> simulation;
    private final List<Siting> sitings;
    private final List<String> skills;
    private final double[] allowed;
    private final List<String> remarks = new ArrayList<>();

    /** The margin over the target that the whole log must keep. Changes of shift alone may use a little of it. */
    private double leastSurplus;

    /** By period, whether it is held to the target. One that more crews do not help is not. */
    private final BitSet excused = new BitSet();

    private final Map<List<Integer>, Fleet> tried = new HashMap<>();

    /**
     * @param allowed the only positions for crews, ascending; none for anywhere
     * @param simulation is called on any thread
     */
    public FleetPlan(
            LineLog log,
            Travel travel,
            Target target,
            Periods periods,
            double[] allowed,
            Function<LineLog, LineResult> simulation) {
        this.log = log;
        this.travel = travel;
        this.target = target;
        this.periods = periods;
        this.allowed = allowed;
        this.simulation = simulation;
        Resolution resolution = new Resolution(travel.settings().get(Setting.RESOLUTION));
        sitings = IntStream.range(0, periods.count())
                .mapToObj(period -> {
                    List<Call> own = log.calls().stream()
                            .filter(call -> periods.of(call) == period && target.isFitted(call))
                            .toList();
                    return new Siting(own.isEmpty() ? log.calls() : own, allowed, resolution);
                })
                .toList();
        skills = log.calls().stream()
                .flatMap(call -> call.needs().stream())
                .distinct()
                .sorted()
                .toList();
    }

    /** Returns the most crews in one period that the search tries. */
    public int mostTried() {
        return Math.min(
                MOST_CREWS,
                Math.max(Math.min(TINY_LOG, log.calls().size()), log.calls().size() / 2));
    }

    /** Returns the best that was found for a number of crews in each period. */
    public Fleet place(int crews) {
        return withFewerSkills(improved(sized(Collections.nCopies(periods.count(), crews))));
    }

    /** Returns the fewest crews that reach the target in every period, or nothing if no fleet that was tried does. */
    public Optional<Fleet> fewest() {
        return (periods.count() == 1 ? fewestAllDay() : fewestByShift()).map(this::withFewerSkills);
    }

    /** Returns why the plan has more crews in a shift than all day needs, or misses the target in one. */
    public List<String> remarks() {
        return remarks;
    }

    private Optional<Fleet> fewestAllDay() {
        int enough = enoughAllDay();
        if (enough == 0) {
            return Optional.empty();
        }
        for (int tooFew = 0; enough - tooFew > 1; ) {
            int middle = (tooFew + enough) / 2;
            if (reaches(sized(List.of(middle)))) {
                enough = middle;
            } else {
                tooFew = middle;
            }
        }
        Fleet best = sized(List.of(enough));
        // Better places may do with a crew less.
        while (best.roster.size() > 1) {
            Fleet smaller = improved(sized(List.of(best.roster.size() - 1)));
            if (!reaches(smaller)) {
                break;
            }
            best = smaller;
        }
        tried.put(sizesOf(best), best);
        return Optional.of(best);
    }

    private Optional<Fleet> fewestByShift() {
        Optional<Fleet> allDay = new FleetPlan(
                        log,
                        travel,
                        target,
                        new Periods(List.of(), periods.zone(), periods.dated()),
                        allowed,
                        simulation)
                .fewestAllDay();
        if (allDay.isEmpty()) {
            return allDay;
        }
        int crews = allDay.get().roster.size();
        double[] places = allDay.get().roster.crews().get(0).stream()
                .mapToDouble(Shift::position)
                .toArray();
        Fleet best =
                simulate(Roster.of(periods, Collections.nCopies(periods.count(), places), skills, travel.isDivided()));
        for (int period = 0; period < periods.count(); period++) {
            best = grown(best, period, crews);
        }
        leastSurplus = Math.min(0, target.surplus(best.result.responses()));
        for (int period = 0; period < periods.count(); period++) {
            excused.set(period, !meets(best, period));
        }
        for (int period = 0; period < periods.count(); period++) {
            for (int tooFew = 0; sizesOf(best).get(period) - tooFew > 1; ) {
                int middle = (tooFew + sizesOf(best).get(period)) / 2;
                Fleet smaller = resized(best, period, middle);
                if (reaches(smaller) && target.surplus(responses(smaller, period)) >= 0) {
                    best = smaller;
                } else {
                    tooFew = middle;
                }
            }
        }
        return Optional.of(best);
    }

    /** Adds crews to a shift in which the all-day fleet misses the target, if that helps. */
    private Fleet grown(Fleet start, int period, int allDay) {
        if (meets(start, period)) {
            return start;
        }
        String missed = "the " + Spelling.count(allDay, "crew") + " that meet the target over the whole day reach only "
                + Spelling.percent(target.shareInTime(responses(start, period))) + " in the shift from "
                + periods.start(period);
        for (int more = 1; allDay + more <= Math.min(mostTried(), 2 * allDay + 2); more += 1 + more / 4) {
            Fleet larger = resized(start, period, allDay + more);
            if (meets(larger, period)) {
                remarks.add(missed + ", so that one has more.");
                return larger;
            }
        }
        remarks.add(missed + ", and more crews in that shift alone do not mend it.");
        return start;
    }

    /** Returns the best of the usual placements for one period, with the others as they are. */
    private Fleet resized(Fleet fleet, int period, int crews) {
        return best(sitings.get(period).placements(crews, reach()).stream()
                .map(places -> Roster.of(
                        periods,
                        IntStream.range(0, periods.count())
                                .mapToObj(each -> each == period
                                        ? places
                                        : fleet.roster.crews().get(each).stream()
                                                .mapToDouble(Shift::position)
                                                .toArray())
                                .toList(),
                        skills,
                        travel.isDivided())));
    }

    private double reach() {
        return target.within() == null
                ? 0
                : (target.within() - requireNonNullElse(travel.world().turnout(), 0.0)) * travel.speed() / 60;
    }

    /** Returns the fleets with up to two crews fewer and one more, if all day has the same crews. */
    public List<Fleet> neighbours(Fleet planned) {
        int size = planned.roster.size();
        return periods.count() > 1
                ? List.of()
                : IntStream.rangeClosed(Math.max(1, size - 2), Math.min(size + 1, Math.max(size, mostTried())))
                        .mapToObj(crews -> crews == size ? planned : sized(List.of(crews)))
                        .toList();
    }

    /** Returns whether a fleet reaches the target with its margin on the whole log, and plainly in each period. */
    public boolean reaches(Fleet fleet) {
        return target.surplus(fleet.result.responses()) >= leastSurplus
                && IntStream.range(0, periods.count()).allMatch(period -> excused.get(period) || meets(fleet, period));
    }

    private boolean meets(Fleet fleet, int period) {
        return target.shareInTime(responses(fleet, period)) >= target.share() - 1e-12;
    }

    private List<Response> responses(Fleet fleet, int period) {
        return responses(fleet, call -> periods.of(call) == period);
    }

    private static List<Response> responses(Fleet fleet, Predicate<Call> counted) {
        return fleet.result.responses().stream()
                .filter(response -> counted.test(response.call()))
                .toList();
    }

    /** Fewer crews than the work alone keeps busy are slow to simulate, and seldom the answer. Returns 0 if none is enough. */
    private int enoughAllDay() {
        List<Call> calls = log.calls();
        double busy = calls.stream().mapToDouble(Call::work).sum()
                / (double) Math.max(
                        1, calls.get(calls.size() - 1).time() - calls.get(0).time());
        int crews = (int) Math.max(1, Math.min(mostTried(), 2 * busy));
        while (!reaches(sized(List.of(crews)))) {
            if (crews >= mostTried()) {
                return 0;
            }
            crews = Math.min(mostTried(), 2 * crews);
        }
        return crews;
    }

    private static List<Integer> sizesOf(Fleet fleet) {
        return fleet.roster.crews().stream().map(List::size).toList();
    }

    /** Returns the best of the usual placements. */
    private Fleet sized(List<Integer> sizes) {
        return tried.computeIfAbsent(sizes, unused -> {
            List<List<double[]>> byPeriod = IntStream.range(0, sizes.size())
                    .mapToObj(period -> sitings.get(period).placements(sizes.get(period), reach()))
                    .toList();
            int kinds = byPeriod.stream().mapToInt(List::size).max().orElseThrow();
            return best(IntStream.range(0, kinds)
                    .mapToObj(kind -> Roster.of(
                            periods,
                            byPeriod.stream()
                                    .map(each -> each.get(Math.min(kind, each.size() - 1)))
                                    .toList(),
                            skills,
                            travel.isDivided())));
        });
    }

    private Fleet best(Stream<Roster> rosters) {
        return rosters.distinct().toList().parallelStream()
                .map(this::simulate)
                .min(Comparator.comparingDouble(this::loss))
                .orElseThrow();
    }

    private Fleet simulate(Roster roster) {
        return new Fleet(roster, simulation.apply(roster.working(log)));
    }

    private double loss(Fleet fleet) {
        return target.loss(fleet.result.responses());
    }

    /** Tries each crew a step up and a step down, and keeps what helps. The steps get shorter. */
    private Fleet improved(Fleet start) {
        Fleet best = start;
        int trials = Math.min(MOST_TRIALS, CALLS_FOR_MOVING / log.calls().size()) / periods.count();
        for (double share = 0.5; trials > 0 && share > 0.05; share /= 2) {
            for (int period = 0; period < periods.count(); period++) {
                int crews = best.roster.crews().get(period).size();
                for (int crew = 0; crew < crews && trials > 0; crew++, trials -= 2) {
                    double step = share * sitings.get(period).span() / crews;
                    Fleet moved = best(
                            Stream.of(moved(best.roster, period, crew, step), moved(best.roster, period, crew, -step)));
                    best = loss(moved) < loss(best) ? moved : best;
                }
            }
        }
        tried.put(sizesOf(best), best);
        return best;
    }

    private Roster moved(Roster roster, int period, int index, double step) {
        return roster.with(
                period,
                (i, crew) -> i != index
                        ? crew
                        : Shift.always(crew.crew(), sitings.get(period).stepFrom(crew.position(), step))
                                .with(crew.direction(), crew.skills()));
    }

    /**
     * Every crew has had every skill so far. This leaves each with the fewest, evenly spread, with which the calls that need it
     * still reach the target, or are no worse off if they did not.
     */
    private Fleet withFewerSkills(Fleet start) {
        Fleet best = start;
        for (String skill : reaches(start) && target.within() != null ? skills : List.<String>of()) {
            Predicate<Call> needsIt = call -> call.needs().contains(skill);
            double least = Math.min(0, target.surplus(responses(best, needsIt)));
            for (int period = 0; period < periods.count(); period++) {
                Roster all = best.roster;
                int crews = all.crews().get(period).size();
                for (int tooFew = 0, enough = crews; enough - tooFew > 1; ) {
                    int count = (tooFew + enough) / 2;
                    Set<Integer> keep = IntStream.range(0, count)
                            .mapToObj(i -> (2 * i + 1) * crews / (2 * count))
                            .collect(Collectors.toSet());
                    Fleet fleet = simulate(all.with(
                            period,
                            (i, crew) -> keep.contains(i)
                                    ? crew
                                    : crew.with(
                                            crew.direction(),
                                            crew.skills().stream()
                                                    .filter(each -> !each.equals(skill))
                                                    .toList())));
                    if (reaches(fleet)
                            && target.surplus(responses(fleet, needsIt)) >= least
                            && unreached(fleet) <= unreached(start)) {
                        enough = count;
                        best = fleet;
                    } else {
                        tooFew = count;
                    }
                }
            }
        }
        return best;
    }

    private static long unreached(Fleet fleet) {
        return fleet.result.responses().stream()
                .filter(response -> !response.isReached())
                .count();
    }
}
