package io.linematch.matcher.settings;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.ClockType;
import io.linematch.matcher.OnChange;
import io.linematch.matcher.Policy;
import io.linematch.matcher.PositionType;
import io.linematch.matcher.QueueOrder;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.Settings;
import io.linematch.matcher.text.Decimals;
import io.linematch.matcher.text.Messages;
import java.math.BigInteger;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** A line's settings: checked, complete and exact. */
public final class LineSettings {
    /** An {@code open} or a {@code close} goes to every region, in one step. */
    private static final int MOST_REGIONS = 4096;

    /** In ticks. */
    public static final long LONGEST_LINE = 2 * Resolution.MAX_TICKS;

    private static final long[] NO_CUTS = {};

    /** In the order of {@link Setting#ALL}. */
    private final @Nullable Object[] values;

    private final long[] cuts;
    private final LineKind kind;

    /** The settings that were left unset, and have a fleet's own default. They follow the speed and the policy. */
    private final Set<Setting<?>> derived = new HashSet<>(0);

    /** Cut points are replaced with the ticks that they round to, so that equal cuts are equal values. */
    private LineSettings(@Nullable Object[] values) {
        this.values = values;
        kind = new LineKind(
                isFleet(), get(Setting.POSITIONS) == PositionType.TIMES, get(Setting.CLOCK) == ClockType.RECEIVED);
        for (Setting<Double> setting : FleetSettings.WITH_OWN_DEFAULT) {
            if (values[setting.index] == null && isFleet()) {
                derived.add(setting);
            }
            if (values[setting.index] == null) {
                values[setting.index] = isFleet()
                        ? FleetSettings.defaultOf(setting, get(Setting.SPEED), kind.received())
                        : setting.standard();
            }
        }
        List<Double> regions = get(Setting.REGIONS);
        if (regions.isEmpty()) {
            cuts = NO_CUTS;
            return;
        }
        Resolution resolution = new Resolution(get(Setting.RESOLUTION));
        cuts = checkedCuts(regions, resolution);
        values[Setting.REGIONS.index] =
                Arrays.stream(cuts).mapToObj(resolution::toUnits).toList();
    }

    /**
     * Completes a line's own settings with the defaults.
     *
     * @throws RejectedEventException if they make no sense
     */
    public static LineSettings of(Settings own, Settings defaults) {
        Settings merged = Setting.override(defaults, own);
        Settings given = Setting.thatCount(merged, LineKind.of(merged));
        if (given.positions() == PositionType.TIMES && given.resolution() == null) {
            given = given.withResolution(1);
        }
        Policy policy = requireNonNullElse(given.policy(), Setting.POLICY.standard());
        double epsilon = requireNonNullElse(given.epsilon(), Setting.EPSILON.standard());
        if (policy == Policy.CAPPED) {
            CappedSettings.EPSILON.check("epsilon under capped", epsilon);
            given = given.maxMoves() != null ? given : given.withMaxMoves(CappedSettings.defaultMaxMoves(epsilon));
        }
        if (own.queueOrder() == QueueOrder.ARRIVAL && own.divertSaving() == null) {
            // The job's default for diverting is meant for the lines that keep its order.
            given = given.withDivertSaving(null);
        }
        @Nullable Object[] values = new Object[Setting.ALL.size()];
        for (Setting<?> setting : Setting.ALL) {
            values[setting.index] = checked(setting, given, setting.isSetIn(own), policy);
        }
        LineSettings settings = new LineSettings(values);
        settings.checkScores();
        settings.checkStaysWithPolicy();
        if (settings.isFleet()) {
            FleetSettings.check(settings);
        }
        return settings;
    }

    private void checkStaysWithPolicy() {
        if (rejectsChanges(policy()) && (needsLivePolicy() || kind.slots())) {
            throw RejectionCode.CONFLICT.because((kind.slots()
                            ? "a slot's closing"
                            : Setting.namesOf(setting -> setting.use() == Setting.Use.HANDING_OVER && uses(setting)))
                    + " would hand the line over from policy " + policy().label()
                    + ", and onChange is reject; use policy "
                    + HandOvers.successor(policy()).label() + ", or onChange hand_over");
        }
    }

    /** Returns whether a policy that is in force must stay so. */
    public boolean rejectsChanges(Policy inForce) {
        return get(Setting.ON_CHANGE) == OnChange.REJECT && !HandOvers.isLive(inForce);
    }

    public LineKind kind() {
        return kind;
    }

    private void checkScores() {
        if (uses(Setting.DIVERT_SAVING) && get(Setting.QUEUE_ORDER) != QueueOrder.DISTANCE) {
            throw invalid("divertSaving " + Messages.spell(get(Setting.DIVERT_SAVING))
                    + " needs queueOrder distance; set that too, or set divertSaving to 0");
        }
        double longestLine = 2.0 * Resolution.MAX_TICKS * get(Setting.RESOLUTION);
        if (get(Setting.WAIT_WEIGHT) > longestLine) {
            throw invalid("waitWeight is " + Messages.spell(get(Setting.WAIT_WEIGHT)) + "; use at most "
                    + Messages.spell(longestLine) + ", the length of the longest line at this resolution");
        }
    }

    /** Takes values that were checked before they were stored, in their plain form and by name. */
    public static LineSettings ofStored(Map<String, Object> plain) {
        @Nullable Object[] values = new Object[Setting.ALL.size()];
        for (Setting<?> setting : Setting.ALL) {
            Object stored = plain.get(setting.name());
            values[setting.index] = stored == null ? unset(setting) : setting.fromPlain(stored);
        }
        return new LineSettings(values);
    }

    /**
     * Returns these settings under a policy, with what a {@code configure} event changes. The cuts are left out.
     *
     * @throws RejectedEventException if they make no sense
     */
    public LineSettings configured(Policy newPolicy, Settings changes, Settings defaults) {
        Settings kept = Settings.defaults();
        Settings fallback = defaults;
        for (Setting<?> setting : Setting.ALL) {
            if (!setting.isRefusedBy(policy()) && !setting.isRefusedBy(newPolicy)) {
                kept = setting.withPlain(kept, unset(setting) != null || isStated(setting) ? plain(setting) : null);
                fallback = setting.withPlain(fallback, null);
            }
        }
        if (policy() == Policy.CAPPED
                && get(Setting.MAX_MOVES) == CappedSettings.defaultMaxMoves(get(Setting.EPSILON))) {
            kept = kept.withMaxMoves(null);
        }
        return of(Setting.override(kept, changes).withPolicy(newPolicy).withRegions(List.of()), fallback);
    }

    /** Returns null for a setting whose default depends on others. */
    private static <T> @Nullable T unset(Setting<T> setting) {
        return FleetSettings.WITH_OWN_DEFAULT.contains(setting) ? null : setting.standard();
    }

    private static <T> @Nullable T checked(Setting<T> setting, Settings given, boolean isOwn, Policy policy) {
        T value = setting.in(given);
        if (value == null) {
            return unset(setting);
        }
        setting.range().check(setting.name(), value);
        if (!setting.isRefusedBy(policy)) {
            return setting.fromPlain(setting.toPlain(value));
        }
        // Recourse runs at the standard t, which an open may spell out.
        if (isOwn
                && !(policy == Policy.RECOURSE && setting == Setting.T && value.equals(Setting.T.standard()))
                && !value.equals(List.of())) {
            throw invalid(setting.name() + " " + Setting.spell(value) + " does not apply to policy " + policy.label()
                    + "; leave it out, or use " + setting.policies());
        }
        return setting.standard();
    }

    private static long[] checkedCuts(List<Double> regions, Resolution resolution) {
        if (regions.size() >= MOST_REGIONS) {
            throw invalid("regions has " + regions.size() + " cut points; use at most " + (MOST_REGIONS - 1));
        }
        long[] cuts = new long[regions.size()];
        for (int i = 0; i < cuts.length; i++) {
            cuts[i] = resolution.toTicks("a cut point in regions", regions.get(i));
            if (i > 0 && cuts[i] <= cuts[i - 1]) {
                throw invalid("regions has " + Messages.spell(regions.get(i)) + " after "
                        + Messages.spell(regions.get(i - 1)) + "; list ascending cut points, at least a tick apart");
            }
        }
        return cuts;
    }

    private static RejectedEventException invalid(String message) {
        return RejectionCode.INVALID_SETTING.because(message);
    }

    @SuppressWarnings("unchecked") // Each value comes from its own setting.
    public <T> T get(Setting<T> setting) {
        return (T) requireNonNull(values[setting.index]);
    }

    public <T> Object plain(Setting<T> setting) {
        return setting.toPlain(get(setting));
    }

    /** Returns whether a setting is other than its default. */
    public boolean uses(Setting<?> setting) {
        return !get(setting).equals(setting.standard());
    }

    /** Returns whether a setting must be stored, as it is not what leaving it unset would give. */
    public boolean isStated(Setting<?> setting) {
        return (isFleet() && FleetSettings.WITH_OWN_DEFAULT.contains(setting))
                ? !derived.contains(setting)
                : uses(setting);
    }

    public boolean isFleet() {
        return policy() == Policy.SOONEST;
    }

    /** Returns a setting of minutes in milliseconds. */
    public long millis(Setting<Double> minutes) {
        return Math.round(60_000 * get(minutes));
    }

    public Policy policy() {
        return get(Setting.POLICY);
    }

    public int tHundredths() {
        return (int) Math.round(get(Setting.T) * 100);
    }

    public int epsilonMillionths() {
        return (int) Math.round(get(Setting.EPSILON) * 1e6);
    }

    /** Returns whether a setting is in use that the policies for fixed servers cannot keep to. */
    public boolean needsLivePolicy() {
        return Setting.ALL.stream().anyMatch(setting -> setting.use() == Setting.Use.HANDING_OVER && uses(setting));
    }

    /** Returns a distance in whole ticks, rounded down. */
    public BigInteger ticks(Setting<Double> distance) {
        return Decimals.of(get(distance))
                .divide(Decimals.of(get(Setting.RESOLUTION)), 0, RoundingMode.DOWN)
                .toBigInteger();
    }

    /** Returns how far away a server may be, in ticks. With no limit, that is the length of the longest line. */
    public long reach() {
        return uses(Setting.MAX_DISTANCE)
                ? ticks(Setting.MAX_DISTANCE)
                        .min(BigInteger.valueOf(LONGEST_LINE))
                        .longValue()
                : LONGEST_LINE;
    }

    public int regions() {
        return cuts.length + 1;
    }

    public int regionOf(long position) {
        int found = Arrays.binarySearch(cuts, position);
        return found >= 0 ? found + 1 : -found - 1;
    }

    /** Returns the settings of each region, which need not know the cuts. */
    public LineSettings uncut() {
        if (cuts.length == 0) {
            return this;
        }
        @Nullable Object[] copy = values.clone();
        copy[Setting.REGIONS.index] = Setting.REGIONS.standard();
        return new LineSettings(copy);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other instanceof LineSettings settings && Arrays.equals(values, settings.values);
    }

    @Override
    public int hashCode() {
        return Arrays.hashCode(values);
    }

    /** Names the policy, and whatever else is not the default. */
    @Override
    public String toString() {
        return Setting.ALL.stream()
                .filter(setting -> setting == Setting.POLICY || isStated(setting))
                .map(setting -> setting == Setting.REGIONS
                        ? cuts.length + " cut points"
                        : get(setting) instanceof List<?> list && list.size() > 100
                                ? list.size() + " " + setting.name()
                                : setting.name() + " " + Setting.spell(plain(setting)))
                .collect(Collectors.joining(", "));
    }
}
