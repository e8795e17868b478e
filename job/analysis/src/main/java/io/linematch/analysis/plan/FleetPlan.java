package io.linematch.analysis.plan;

import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.simulation.Call;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.LineResult;
import io.linematch.analysis.simulation.Response;
import io.linematch.analysis.simulation.Shift;
import io.linematch.analysis.simulation.Travel;
import io.linematch.matcher.settings.Resolution;
import io.linematch.matcher.settings.Setting;
import java.util.ArrayList;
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
import org.jspecify.annotations.Nullable;

/**
 * Finds the fewest crews that reach a target on one line, or the best places for a given number, by simulating. The share
 * nearly always rises with the number of crews, so each period's number is doubled and then bisected.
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
        List<Integer> sizes = enoughEverywhere();
        if (sizes == null) {
            return Optional.empty();
        }
        for (int period = 0; period < periods.count(); period++) {
            for (int tooFew = 0; sizes.get(period) - tooFew > 1; ) {
                int middle = (tooFew + sizes.get(period)) / 2;
                if (reaches(sized(resized(sizes, period, middle)))) {
                    sizes = resized(sizes, period, middle);
                } else {
                    tooFew = middle;
                }
            }
        }
        Fleet best = sized(sizes);
        // Better places may do with a crew less.
        for (int period = 0; period < periods.count(); period++) {
            while (sizes.get(period) > 1) {
                Fleet smaller = improved(sized(resized(sizes, period, sizes.get(period) - 1)));
                if (!reaches(smaller)) {
                    break;
                }
                best = smaller;
                sizes = sizesOf(best);
            }
        }
        tried.put(sizes, best);
        return Optional.of(withFewerSkills(best));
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

    /** Returns whether a fleet reaches the target in each period, with its margin. */
    public boolean reaches(Fleet fleet) {
        return IntStream.range(0, periods.count()).allMatch(period -> reaches(fleet, period));
    }

    private boolean reaches(Fleet fleet, int period) {
        return target.surplus(responses(fleet, call -> periods.of(call) == period)) >= 0;
    }

    private static List<Response> responses(Fleet fleet, Predicate<Call> counted) {
        return fleet.result.responses().stream()
                .filter(response -> counted.test(response.call()))
                .toList();
    }

    /** Fewer crews than the work alone keeps busy are slow to simulate, and seldom the answer. */
    private @Nullable List<Integer> enoughEverywhere() {
        List<Call> calls = log.calls();
        double busy = calls.stream().mapToDouble(Call::work).sum()
                / (double) Math.max(
                        1, calls.get(calls.size() - 1).time() - calls.get(0).time());
        List<Integer> sizes = Collections.nCopies(periods.count(), (int) Math.max(1, Math.min(mostTried(), 2 * busy)));
        for (Fleet fleet = sized(sizes); !reaches(fleet); fleet = sized(sizes)) {
            List<Integer> before = sizes;
            for (int period = 0; period < periods.count(); period++) {
                sizes = reaches(fleet, period)
                        ? sizes
                        : resized(sizes, period, Math.min(mostTried(), 2 * sizes.get(period)));
            }
            if (sizes.equals(before)) {
                return null;
            }
        }
        return sizes;
    }

    private static List<Integer> resized(List<Integer> sizes, int period, int crews) {
        List<Integer> changed = new ArrayList<>(sizes);
        changed.set(period, crews);
        return changed;
    }

    private static List<Integer> sizesOf(Fleet fleet) {
        return fleet.roster.crews().stream().map(List::size).toList();
    }

    /** Returns the best of the usual placements. */
    private Fleet sized(List<Integer> sizes) {
        return tried.computeIfAbsent(sizes, unused -> {
            double reach = target.within() == null
                    ? 0
                    : (target.within() - requireNonNullElse(travel.world().turnout(), 0.0)) * travel.speed() / 60;
            List<List<double[]>> byPeriod = IntStream.range(0, sizes.size())
                    .mapToObj(period -> sitings.get(period).placements(sizes.get(period), reach))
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
