package io.linematch.matcher.settings;

import io.linematch.matcher.ClockType;
import io.linematch.matcher.OnChange;
import io.linematch.matcher.Policy;
import io.linematch.matcher.PositionType;
import io.linematch.matcher.QueueOrder;
import io.linematch.matcher.RoadType;
import io.linematch.matcher.Settings;
import io.linematch.matcher.Standby;
import io.linematch.matcher.text.Messages;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * The one declaration of a setting. Its check, its flag and help, its stored form, its place in records and its row in the
 * manual all follow from this.
 *
 * @param <T> the type of its values
 */
public final class Setting<T> {
    /** When a setting may be given, and what a policy that does not take it does with it. */
    public enum Use {
        /** Only on {@code open}. Another policy refuses it. */
        FIXED,
        /** Also on {@code configure}. Another policy keeps it, in case it hands over. */
        CHANGEABLE,
        /** Also on {@code configure}. Another policy hands over at once. */
        HANDING_OVER,
        /** Also on {@code configure}. Another policy refuses it. */
        FLEET
    }

    private static final List<Setting<?>> DECLARED = new ArrayList<>();
    private static final Set<Policy> EVERY_POLICY = EnumSet.allOf(Policy.class);
    private static final Set<Policy> LIVE_POLICIES = EnumSet.copyOf(HandOvers.livePolicies());

    private static final Set<Policy> FLEETS = EnumSet.of(Policy.SOONEST);
    private static final Set<Policy> BY_DISTANCE = EnumSet.complementOf(EnumSet.of(Policy.SOONEST));
    private static final Set<Policy> WITH_A_QUEUE =
            EnumSet.copyOf(LIVE_POLICIES.stream().filter(BY_DISTANCE::contains).toList());

    public static final Setting<Policy> POLICY = new Setting<>(
            "policy",
            ValueType.named(Policy::of, Policy::label),
            Settings::policy,
            Settings::withPolicy,
            Policy.RECOURSE,
            Range.any(Messages.either(EVERY_POLICY.stream().map(Policy::label).toList())),
            EVERY_POLICY,
            Use.CHANGEABLE,
            "Which server a request gets, and who moves");
    public static final Setting<Double> T = new Setting<>(
            "t",
            ValueType.NUMBER,
            Settings::t,
            Settings::withT,
            3.0,
            Range.decimals(1, 10, 2),
            EnumSet.of(Policy.ONLINE, Policy.OFFLINE),
            Use.FIXED,
            "How many times its length a new edge counts in a search");
    public static final Setting<Double> EPSILON = new Setting<>(
            "epsilon",
            ValueType.NUMBER,
            Settings::epsilon,
            Settings::withEpsilon,
            0.1,
            Range.decimals(0, 100, 6),
            EnumSet.of(Policy.CAPPED, Policy.BOUNDED),
            Use.CHANGEABLE,
            "The share by which the cost may exceed the optimum");
    public static final Setting<Integer> MAX_MOVES = new Setting<>(
            "maxMoves",
            ValueType.WHOLE_NUMBER,
            Settings::maxMoves,
            Settings::withMaxMoves,
            0,
            new Range<>(value -> value >= 1, "a whole number from 1 up, or policy online for no moves"),
            EnumSet.of(Policy.CAPPED),
            Use.FIXED,
            "The most moves of one request; unset, it is derived from epsilon");
    public static final Setting<Double> RESOLUTION = new Setting<>(
            "resolution",
            ValueType.NUMBER,
            Settings::resolution,
            Settings::withResolution,
            0.000001,
            new Range<>(value -> value >= 1e-15 && value <= 1e15, "a number from 1e-15 to 1e15"),
            EVERY_POLICY,
            Use.FIXED,
            "The length of the whole ticks to which positions are rounded");
    public static final Setting<List<Double>> REGIONS = new Setting<>(
            "regions",
            ValueType.NUMBERS,
            Settings::regions,
            Settings::withRegions,
            List.of(),
            Range.any("ascending cut points"),
            BY_DISTANCE,
            Use.FIXED,
            "Cuts the line into stretches that are matched on their own");
    public static final Setting<Double> MIN_SAVING = new Setting<>(
            "minSaving",
            ValueType.NUMBER,
            Settings::minSaving,
            Settings::withMinSaving,
            0.0,
            Range.DISTANCE,
            EnumSet.of(Policy.BOUNDED, Policy.SOONEST),
            Use.CHANGEABLE,
            "The distance that each move must save; under soonest, 2 minutes' drive unless it is set");
    public static final Setting<Integer> MOVES_PER_EVENT = new Setting<>(
            "movesPerEvent",
            ValueType.WHOLE_NUMBER,
            Settings::movesPerEvent,
            Settings::withMovesPerEvent,
            0,
            Range.LIMIT,
            EnumSet.of(Policy.BOUNDED),
            Use.CHANGEABLE,
            "The most repairs in one step");
    public static final Setting<QueueOrder> QUEUE_ORDER = new Setting<>(
            "queueOrder",
            ValueType.named(QueueOrder::of, QueueOrder::label),
            Settings::queueOrder,
            Settings::withQueueOrder,
            QueueOrder.ARRIVAL,
            Range.any("arrival or distance"),
            WITH_A_QUEUE,
            Use.HANDING_OVER,
            "Who gets a place that comes free: the first to have come, or the nearest");
    public static final Setting<Double> WAIT_WEIGHT = new Setting<>(
            "waitWeight",
            ValueType.NUMBER,
            Settings::waitWeight,
            Settings::withWaitWeight,
            0.0,
            Range.DISTANCE,
            LIVE_POLICIES,
            Use.HANDING_OVER,
            "The distance that a minute of waiting is worth: with queueOrder distance, or under soonest, where it is 0.1 minutes' drive unless it is set");
    public static final Setting<Double> DIVERT_SAVING = new Setting<>(
            "divertSaving",
            ValueType.NUMBER,
            Settings::divertSaving,
            Settings::withDivertSaving,
            0.0,
            Range.DISTANCE,
            WITH_A_QUEUE,
            Use.HANDING_OVER,
            "With queueOrder distance, an arrival takes another request's server if that gains more than this; 0 is never");
    public static final Setting<Double> MAX_DISTANCE = new Setting<>(
            "maxDistance",
            ValueType.NUMBER,
            Settings::maxDistance,
            Settings::withMaxDistance,
            0.0,
            Range.DISTANCE,
            LIVE_POLICIES,
            Use.HANDING_OVER,
            "No request gets a server that is further away than this; 0 is no limit");
    public static final Setting<Integer> MOVES_PER_REQUEST = new Setting<>(
            "movesPerRequest",
            ValueType.WHOLE_NUMBER,
            Settings::movesPerRequest,
            Settings::withMovesPerRequest,
            0,
            Range.LIMIT,
            LIVE_POLICIES,
            Use.HANDING_OVER,
            "How often one request may be repaired or diverted");

    public static final Setting<Double> SPEED = ofFleets(
            "speed",
            ValueType.NUMBER,
            Settings::speed,
            Settings::withSpeed,
            0.0,
            new Range<>(value -> value > 0 && value <= 1e18, "a number above 0"),
            "How fast crews drive, in units of position an hour");

    public static final Setting<Double> TURNOUT = ofFleets(
            "turnout",
            ValueType.NUMBER,
            Settings::turnout,
            Settings::withTurnout,
            0.0,
            Range.MINUTES,
            "How long a crew takes from getting a call to setting off");

    public static final Setting<RoadType> ROAD = ofFleets(
            "road",
            ValueType.named(RoadType::of, RoadType::label),
            Settings::road,
            Settings::withRoad,
            RoadType.PLAIN,
            Range.any("plain or divided"),
            "On a divided road, a crew changes its direction only at a turn");

    public static final Setting<List<Double>> TURNS = ofFleets(
            "turns",
            ValueType.NUMBERS,
            Settings::turns,
            Settings::withTurns,
            List.of(),
            Range.POSITIONS,
            "Where a crew can turn round on a divided road");

    public static final Setting<Double> TURN_TIME = ofFleets(
            "turnTime",
            ValueType.NUMBER,
            Settings::turnTime,
            Settings::withTurnTime,
            0.0,
            Range.MINUTES,
            "How long a turn takes");

    public static final Setting<Double> RING_LENGTH = ofFleets(
            "ringLength",
            ValueType.NUMBER,
            Settings::ringLength,
            Settings::withRingLength,
            0.0,
            Range.DISTANCE,
            "Positions wrap round at this; 0 is no ring");

    public static final Setting<Standby> STANDBY = ofFleets(
            "standby",
            ValueType.named(Standby::of, Standby::label),
            Settings::standby,
            Settings::withStandby,
            Standby.OFF,
            Range.any("off, home or demand"),
            "Where free crews wait: where they are, where they joined, or where calls are likely");

    public static final Setting<List<Double>> STANDBY_AT = ofFleets(
            "standbyAt",
            ValueType.NUMBERS,
            Settings::standbyAt,
            Settings::withStandbyAt,
            List.of(),
            Range.POSITIONS,
            "The only places where standby demand may send a crew; unset, a divided road's turns, or else anywhere");

    public static final Setting<Double> STANDBY_PRICE = ofFleets(
            "standbyPrice",
            ValueType.NUMBER,
            Settings::standbyPrice,
            Settings::withStandbyPrice,
            0.02,
            new Range<>(value -> value >= 0 && value <= 1000, "a number from 0 to 1000"),
            "The minutes of response that a minute of standby driving must gain");

    public static final Setting<Double> MAX_SKEW = new Setting<>(
            "maxSkew",
            ValueType.NUMBER,
            Settings::maxSkew,
            Settings::withMaxSkew,
            0.0,
            Range.MINUTES,
            EVERY_POLICY,
            Use.CHANGEABLE,
            "A time further than this from the line's clock is not believed; 0 is off, and under soonest it is a day unless it is set");

    public static final Setting<Double> SILENT_AFTER = ofFleets(
            "silentAfter",
            ValueType.NUMBER,
            Settings::silentAfter,
            Settings::withSilentAfter,
            0.0,
            Range.MINUTES,
            "A crew that no event has named for this long is out of service; 0 is never");

    public static final Setting<OnChange> ON_CHANGE = new Setting<>(
            "onChange",
            ValueType.named(OnChange::of, OnChange::label),
            Settings::onChange,
            Settings::withOnChange,
            OnChange.HAND_OVER,
            Range.any("hand_over or reject"),
            EVERY_POLICY,
            Use.CHANGEABLE,
            "What the paper's policies do with a change that they cannot take, such as a cancellation");

    public static final Setting<PositionType> POSITIONS = new Setting<>(
            "positions",
            ValueType.named(PositionType::of, PositionType::label),
            Settings::positions,
            Settings::withPositions,
            PositionType.NUMBERS,
            Range.any("numbers or times"),
            BY_DISTANCE,
            Use.FIXED,
            "With times, a server is a slot that starts at its position, distances are seconds, and the resolution is 1 unless it is set");

    public static final Setting<Double> CUTOFF = new Setting<>(
            "cutoff",
            ValueType.NUMBER,
            Settings::cutoff,
            Settings::withCutoff,
            0.0,
            Range.MINUTES,
            BY_DISTANCE,
            Use.CHANGEABLE,
            "With positions times, how long before its start a slot closes");

    public static final Setting<ClockType> CLOCK = new Setting<>(
            "clock",
            ValueType.named(ClockType::of, ClockType::label),
            Settings::clock,
            Settings::withClock,
            ClockType.EVENTS,
            Range.any("events or received"),
            EVERY_POLICY,
            Use.CHANGEABLE,
            "Whether the line's clock follows the events' own times, or the broker's stamps");

    public static final Setting<Double> ACCURACY = ofFleets(
            "accuracy",
            ValueType.NUMBER,
            Settings::accuracy,
            Settings::withAccuracy,
            0.0,
            Range.DISTANCE,
            "A crew that stands this near a turn, or its call, is at it; with clock received, 15 seconds' drive unless it is set");

    public static final Setting<Double> MAX_SPEED = ofFleets(
            "maxSpeed",
            ValueType.NUMBER,
            Settings::maxSpeed,
            Settings::withMaxSpeed,
            0.0,
            new Range<>(value -> value >= 0 && value <= 1e19, "a number from 0 up"),
            "A position that a crew could not have reached at this speed is not believed; 0 is off, and with clock received it is 3 times speed unless it is set");

    public static final Setting<Double> STALLED_AFTER = ofFleets(
            "stalledAfter",
            ValueType.NUMBER,
            Settings::stalledAfter,
            Settings::withStalledAfter,
            0.0,
            Range.MINUTES,
            "A crew that has hardly moved towards its call for this long is stalled; 0 is never, and with clock received it is 10 unless it is set");

    public static final List<Setting<?>> ALL = List.copyOf(DECLARED);

    /** Its place in {@link #ALL}. */
    final int index = DECLARED.size();

    private final String name;
    private final ValueType<T> type;
    private final Function<Settings, @Nullable T> getter;
    private final BiFunction<Settings, @Nullable T, Settings> setter;
    private final T standard;
    private final Range<T> range;
    private final Set<Policy> policies;
    private final Use use;
    private final String meaning;

    private Setting(
            String name,
            ValueType<T> type,
            Function<Settings, @Nullable T> getter,
            BiFunction<Settings, @Nullable T, Settings> setter,
            T standard,
            Range<T> range,
            Set<Policy> policies,
            Use use,
            String meaning) {
        this.name = name;
        this.type = type;
        this.getter = getter;
        this.setter = setter;
        this.standard = standard;
        this.range = range;
        this.policies = policies;
        this.use = use;
        this.meaning = meaning;
        DECLARED.add(this);
    }

    private static <T> Setting<T> ofFleets(
            String name,
            ValueType<T> type,
            Function<Settings, @Nullable T> getter,
            BiFunction<Settings, @Nullable T, Settings> setter,
            T standard,
            Range<T> range,
            String meaning) {
        return new Setting<>(name, type, getter, setter, standard, range, FLEETS, Use.FLEET, meaning);
    }

    public static Setting<?> named(String name) {
        for (Setting<?> setting : ALL) {
            if (setting.name.equals(name)) {
                return setting;
            }
        }
        throw new IllegalStateException("there is no setting " + Messages.quote(name));
    }

    /** Names the settings of which something is true, as in "t, resolution or regions". */
    public static String namesOf(Predicate<Setting<?>> test) {
        return Messages.either(ALL.stream().filter(test).map(Setting::name).toList());
    }

    /** Returns some settings, with those that others set in their place. */
    public static Settings override(Settings base, Settings overrides) {
        Settings merged = base;
        for (Setting<?> setting : ALL) {
            merged = setting.isSetIn(overrides) ? setting.withPlain(merged, setting.plainIn(overrides)) : merged;
        }
        return merged;
    }

    /** Spells a value as a flag takes it. */
    public static String spell(Object plain) {
        if (plain instanceof List<?> values) {
            return values.stream().map(Setting::spell).collect(Collectors.joining(","));
        }
        return plain instanceof Double number ? Messages.spell(number) : plain.toString();
    }

    public String name() {
        return name;
    }

    public String flag() {
        return "--" + name.replaceAll("[A-Z]", "-$0").toLowerCase(Locale.ROOT);
    }

    public ValueType.Form form() {
        return type.form();
    }

    public Range<T> range() {
        return range;
    }

    public Use use() {
        return use;
    }

    public String meaning() {
        return meaning;
    }

    /** Returns the value of a line that does not set it. Stored lines leave that out, so it never changes. */
    public T standard() {
        return standard;
    }

    /** Returns the default as the help and the manual give it. */
    public String defaultText() {
        String text = spell(type.toPlain().apply(standard));
        return text.isEmpty() || !range.allows().test(standard) ? "none" : text;
    }

    public boolean actsUnder(Policy policy) {
        return policies.contains(policy);
    }

    /** Returns whether it acts under a policy, or under the one that takes over from that. */
    public boolean canActUnder(Policy policy) {
        return actsUnder(policy) || (!isRefusedBy(policy) && actsUnder(HandOvers.successor(policy)));
    }

    /** Returns whether a kind of line reads it at all. On any other it is an unknown field, whatever it holds. */
    public boolean countsOn(LineKind kind) {
        if (this == ACCURACY || this == MAX_SPEED || this == STALLED_AFTER) {
            return kind.fleet();
        }
        return this == CUTOFF ? kind.slots() : this != POSITIONS || !kind.fleet();
    }

    /** Returns those of some settings that a kind of line reads. */
    public static Settings thatCount(Settings settings, LineKind kind) {
        Settings kept = settings;
        for (Setting<?> setting : ALL) {
            kept = setting.countsOn(kind) || !setting.isSetIn(kept) ? kept : setting.withPlain(kept, null);
        }
        return kept;
    }

    /** Returns whether an {@code open} for this policy may not set it. */
    public boolean isRefusedBy(Policy policy) {
        return (use == Use.FIXED || use == Use.FLEET) && !actsUnder(policy);
    }

    /** Names the policies that take it, as in "online or offline". */
    public String policies() {
        return policies.equals(EVERY_POLICY)
                ? "any policy"
                : policies.equals(BY_DISTANCE)
                        ? "any policy but soonest"
                        : Messages.either(policies.stream().map(Policy::label).toList());
    }

    public @Nullable T in(Settings settings) {
        return getter.apply(settings);
    }

    public boolean isSetIn(Settings settings) {
        return in(settings) != null;
    }

    public @Nullable Object plainIn(Settings settings) {
        T value = in(settings);
        return value == null ? null : toPlain(value);
    }

    /** Sets it from its plain form, or unsets it. */
    public Settings withPlain(Settings settings, @Nullable Object plain) {
        return setter.apply(settings, plain == null ? null : fromPlain(plain));
    }

    Object toPlain(T value) {
        return type.toPlain().apply(value);
    }

    T fromPlain(Object plain) {
        return type.fromPlain().apply(plain);
    }
}
