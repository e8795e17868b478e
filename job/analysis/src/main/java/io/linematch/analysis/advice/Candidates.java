package io.linematch.analysis.advice;

import io.linematch.analysis.replay.Variant;
import io.linematch.analysis.result.Spelling;
import io.linematch.analysis.simulation.LineLog;
import io.linematch.analysis.simulation.Travel;
import io.linematch.matcher.Policy;
import io.linematch.matcher.QueueOrder;
import io.linematch.matcher.Settings;
import io.linematch.matcher.Standby;
import io.linematch.matcher.settings.Setting;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The few ways of dispatching that are worth simulating on a log, the simplest first. */
public final class Candidates {
    /**
     * One way.
     *
     * @param settings null for what dispatchers do by hand, which no flags give
     */
    public record Candidate(String name, @Nullable Settings settings) {}

    public static final Candidate TODAY = new Candidate("today's practice: the soonest free crew", null);

    /** The default policy hands over to this at the first pin. */
    public static final Candidate DEFAULTS = new Candidate(
            "bounded, as the defaults have it", Settings.defaults().withPolicy(Policy.BOUNDED));

    private static final Settings SOONEST = Settings.defaults().withPolicy(Policy.SOONEST);
    private static final double[] PRICE_FACTORS = {1, 10, 25};

    private Candidates() {}

    /** Where calls have needs, {@code bounded} is left out: it would gain by sending crews that cannot do the work. */
    public static List<Candidate> of(List<LineLog> lines, Travel travel, boolean policiesOnly) {
        boolean needs = lines.stream().anyMatch(LineLog::hasNeeds);
        List<Candidate> all = new ArrayList<>(List.of(TODAY));
        if (!needs) {
            all.add(DEFAULTS);
        }
        all.add(new Candidate(
                travel.after() == Travel.After.RETURN ? "soonest, free crews go home" : "soonest", SOONEST));
        if (policiesOnly) {
            return all;
        }
        double minute = travel.speed() / 60;
        if (!needs) {
            all.add(new Candidate(
                    "bounded, nearest first",
                    Settings.defaults()
                            .withPolicy(Policy.BOUNDED)
                            .withQueueOrder(QueueOrder.DISTANCE)
                            .withWaitWeight(Variant.roughly(0.1 * minute))
                            .withDivertSaving(Variant.roughly(2 * minute))));
        }
        all.add(new Candidate("soonest, free crews go home", SOONEST.withStandby(Standby.HOME)));
        for (double factor : PRICE_FACTORS) {
            double price = Variant.roughly(factor * Setting.STANDBY_PRICE.standard());
            all.add(new Candidate(
                    "soonest, standby at a price of " + Spelling.amount(price),
                    SOONEST.withStandby(Standby.DEMAND).withStandbyPrice(factor == 1 ? null : (Double) price)));
        }
        return all;
    }
}
