package io.linematch.matcher;

import java.io.IOException;
import java.io.ObjectInputStream;
import java.io.Serializable;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A line's settings. Immutable; what is left unset takes its default. Ranges are checked when a line opens. */
public final class Settings implements Serializable {
    private static final long serialVersionUID = 1;

    private enum Key {
        POLICY,
        T,
        EPSILON,
        MAX_MOVES,
        RESOLUTION,
        REGIONS,
        MIN_SAVING,
        MOVES_PER_EVENT,
        QUEUE_ORDER,
        WAIT_WEIGHT,
        DIVERT_SAVING,
        MAX_DISTANCE,
        MOVES_PER_REQUEST,
        SPEED,
        TURNOUT,
        ROAD,
        TURNS,
        TURN_TIME,
        RING_LENGTH,
        STANDBY,
        STANDBY_AT,
        STANDBY_PRICE,
        MAX_SKEW,
        SILENT_AFTER,
        ON_CHANGE,
        POSITIONS,
        CUTOFF,
        CLOCK,
        ACCURACY,
        MAX_SPEED,
        STALLED_AFTER
    }

    private static final Settings DEFAULTS = new Settings(new EnumMap<>(Key.class));

    /** Not final only because {@link #readObject} sets it. */
    private EnumMap<Key, Object> values;

    private Settings(EnumMap<Key, Object> values) {
        this.values = values;
    }

    /** Returns settings with nothing set. */
    public static Settings defaults() {
        return DEFAULTS;
    }

    /** Sets the policy; {@link Policy#RECOURSE} by default. */
    public Settings withPolicy(@Nullable Policy policy) {
        return with(Key.POLICY, policy);
    }

    /** Sets t for {@code online} and {@code offline}: 1 to 10 with two decimals, 3 by default. */
    public Settings withT(@Nullable Double t) {
        return with(Key.T, t);
    }

    /** The same, for a number of any type. */
    public Settings withT(double t) {
        return with(Key.T, t);
    }

    /** Sets ε for {@code bounded} and {@code capped}; 0.1 by default. */
    public Settings withEpsilon(@Nullable Double epsilon) {
        return with(Key.EPSILON, epsilon);
    }

    /** The same, for a number of any type. */
    public Settings withEpsilon(double epsilon) {
        return with(Key.EPSILON, epsilon);
    }

    /** Sets the most moves of one request under {@code capped}; derived from ε by default. */
    public Settings withMaxMoves(@Nullable Integer maxMoves) {
        return with(Key.MAX_MOVES, maxMoves);
    }

    /** Sets the length of one tick, to which positions are rounded; 0.000001 by default. */
    public Settings withResolution(@Nullable Double resolution) {
        return with(Key.RESOLUTION, resolution);
    }

    /** The same, for a number of any type. */
    public Settings withResolution(double resolution) {
        return with(Key.RESOLUTION, resolution);
    }

    /** Sets ascending cut points; each stretch, its left cut included, is matched on its own. */
    public Settings withRegions(@Nullable List<Double> regions) {
        return with(Key.REGIONS, regions == null ? null : List.copyOf(regions));
    }

    /** Sets the distance that each repair of {@code bounded} must save; 0 by default. */
    public Settings withMinSaving(@Nullable Double minSaving) {
        return with(Key.MIN_SAVING, minSaving);
    }

    /** The same, for a number of any type. */
    public Settings withMinSaving(double minSaving) {
        return with(Key.MIN_SAVING, minSaving);
    }

    /** Sets the most repairs that {@code bounded} makes in one step; 0, the default, is no limit. */
    public Settings withMovesPerEvent(@Nullable Integer movesPerEvent) {
        return with(Key.MOVES_PER_EVENT, movesPerEvent);
    }

    /** Sets who gets a place that comes free; {@link QueueOrder#ARRIVAL} by default. */
    public Settings withQueueOrder(@Nullable QueueOrder queueOrder) {
        return with(Key.QUEUE_ORDER, queueOrder);
    }

    /** Sets the distance that a minute of waiting is worth under {@link QueueOrder#DISTANCE}; 0 by default. */
    public Settings withWaitWeight(@Nullable Double waitWeight) {
        return with(Key.WAIT_WEIGHT, waitWeight);
    }

    /** The same, for a number of any type. */
    public Settings withWaitWeight(double waitWeight) {
        return with(Key.WAIT_WEIGHT, waitWeight);
    }

    /** Sets the gain above which an arrival takes another request's server, under {@link QueueOrder#DISTANCE}; 0, the default, is never. */
    public Settings withDivertSaving(@Nullable Double divertSaving) {
        return with(Key.DIVERT_SAVING, divertSaving);
    }

    /** The same, for a number of any type. */
    public Settings withDivertSaving(double divertSaving) {
        return with(Key.DIVERT_SAVING, divertSaving);
    }

    /** Sets how far away a server may be; 0, the default, is no limit. */
    public Settings withMaxDistance(@Nullable Double maxDistance) {
        return with(Key.MAX_DISTANCE, maxDistance);
    }

    /** The same, for a number of any type. */
    public Settings withMaxDistance(double maxDistance) {
        return with(Key.MAX_DISTANCE, maxDistance);
    }

    /** Sets how often one request may be repaired or diverted; 0, the default, is no limit. */
    public Settings withMovesPerRequest(@Nullable Integer movesPerRequest) {
        return with(Key.MOVES_PER_REQUEST, movesPerRequest);
    }

    /** Sets how fast a fleet's crews drive, in units of position an hour. {@link Policy#SOONEST} needs it. */
    public Settings withSpeed(@Nullable Double speed) {
        return with(Key.SPEED, speed);
    }

    /** The same, for a number of any type. */
    public Settings withSpeed(double speed) {
        return with(Key.SPEED, speed);
    }

    /** Sets the minutes from getting a call to setting off; 0 by default. */
    public Settings withTurnout(@Nullable Double turnout) {
        return with(Key.TURNOUT, turnout);
    }

    /** The same, for a number of any type. */
    public Settings withTurnout(double turnout) {
        return with(Key.TURNOUT, turnout);
    }

    /** Sets where crews can turn round; {@link RoadType#PLAIN} by default. */
    public Settings withRoad(@Nullable RoadType road) {
        return with(Key.ROAD, road);
    }

    /** Sets the positions of a divided road's turns. */
    public Settings withTurns(@Nullable List<Double> turns) {
        return with(Key.TURNS, turns == null ? null : List.copyOf(turns));
    }

    /** Sets the minutes that a turn takes; 0 by default. */
    public Settings withTurnTime(@Nullable Double turnTime) {
        return with(Key.TURN_TIME, turnTime);
    }

    /** The same, for a number of any type. */
    public Settings withTurnTime(double turnTime) {
        return with(Key.TURN_TIME, turnTime);
    }

    /** Sets the length at which positions wrap round; 0, the default, is no ring. */
    public Settings withRingLength(@Nullable Double ringLength) {
        return with(Key.RING_LENGTH, ringLength);
    }

    /** The same, for a number of any type. */
    public Settings withRingLength(double ringLength) {
        return with(Key.RING_LENGTH, ringLength);
    }

    /** Sets where free crews wait; {@link Standby#OFF} by default. */
    public Settings withStandby(@Nullable Standby standby) {
        return with(Key.STANDBY, standby);
    }

    /** Sets the only places where {@link Standby#DEMAND} may send a crew. */
    public Settings withStandbyAt(@Nullable List<Double> standbyAt) {
        return with(Key.STANDBY_AT, standbyAt == null ? null : List.copyOf(standbyAt));
    }

    /** Sets the minutes of response that a minute of standby driving must gain; 0.02 by default. */
    public Settings withStandbyPrice(@Nullable Double standbyPrice) {
        return with(Key.STANDBY_PRICE, standbyPrice);
    }

    /** The same, for a number of any type. */
    public Settings withStandbyPrice(double standbyPrice) {
        return with(Key.STANDBY_PRICE, standbyPrice);
    }

    /** Sets the minutes from the line's clock beyond which a time is not believed; 0 is off. A day for a fleet, and else off. */
    public Settings withMaxSkew(@Nullable Double maxSkew) {
        return with(Key.MAX_SKEW, maxSkew);
    }

    /** The same, for a number of any type. */
    public Settings withMaxSkew(double maxSkew) {
        return with(Key.MAX_SKEW, maxSkew);
    }

    /** Sets the minutes without word after which a crew is out of service; 0, the default, is never. */
    public Settings withSilentAfter(@Nullable Double silentAfter) {
        return with(Key.SILENT_AFTER, silentAfter);
    }

    /** The same, for a number of any type. */
    public Settings withSilentAfter(double silentAfter) {
        return with(Key.SILENT_AFTER, silentAfter);
    }

    /** Sets what the paper's policies do with a change that they cannot take; {@link OnChange#HAND_OVER} by default. */
    public Settings withOnChange(@Nullable OnChange onChange) {
        return with(Key.ON_CHANGE, onChange);
    }

    /** Sets what positions stand for; {@link PositionType#NUMBERS} by default. */
    public Settings withPositions(@Nullable PositionType positions) {
        return with(Key.POSITIONS, positions);
    }

    /** Sets the minutes before its start at which a slot closes; 0 by default. */
    public Settings withCutoff(@Nullable Double cutoff) {
        return with(Key.CUTOFF, cutoff);
    }

    /** The same, for a number of any type. */
    public Settings withCutoff(double cutoff) {
        return with(Key.CUTOFF, cutoff);
    }

    /** Sets where the line's clock comes from; {@link ClockType#EVENTS} by default. */
    public Settings withClock(@Nullable ClockType clock) {
        return with(Key.CLOCK, clock);
    }

    /** Sets how far out a crew's position may be; 0 by default, or 15 seconds' drive with {@link ClockType#RECEIVED}. */
    public Settings withAccuracy(@Nullable Double accuracy) {
        return with(Key.ACCURACY, accuracy);
    }

    /** The same, for a number of any type. */
    public Settings withAccuracy(double accuracy) {
        return with(Key.ACCURACY, accuracy);
    }

    /** Sets the speed beyond which a position is not believed; 0 is off. Off by default, or 3 times the speed with {@link ClockType#RECEIVED}. */
    public Settings withMaxSpeed(@Nullable Double maxSpeed) {
        return with(Key.MAX_SPEED, maxSpeed);
    }

    /** The same, for a number of any type. */
    public Settings withMaxSpeed(double maxSpeed) {
        return with(Key.MAX_SPEED, maxSpeed);
    }

    /** Sets the minutes without progress after which a crew is stalled; 0 is never. Never by default, or 10 with {@link ClockType#RECEIVED}. */
    public Settings withStalledAfter(@Nullable Double stalledAfter) {
        return with(Key.STALLED_AFTER, stalledAfter);
    }

    /** The same, for a number of any type. */
    public Settings withStalledAfter(double stalledAfter) {
        return with(Key.STALLED_AFTER, stalledAfter);
    }

    public @Nullable Policy policy() {
        return (Policy) values.get(Key.POLICY);
    }

    public @Nullable Double t() {
        return (Double) values.get(Key.T);
    }

    public @Nullable Double epsilon() {
        return (Double) values.get(Key.EPSILON);
    }

    public @Nullable Integer maxMoves() {
        return (Integer) values.get(Key.MAX_MOVES);
    }

    public @Nullable Double resolution() {
        return (Double) values.get(Key.RESOLUTION);
    }

    @SuppressWarnings("unchecked") // Only withRegions sets it.
    public @Nullable List<Double> regions() {
        return (List<Double>) values.get(Key.REGIONS);
    }

    public @Nullable Double minSaving() {
        return (Double) values.get(Key.MIN_SAVING);
    }

    public @Nullable Integer movesPerEvent() {
        return (Integer) values.get(Key.MOVES_PER_EVENT);
    }

    public @Nullable QueueOrder queueOrder() {
        return (QueueOrder) values.get(Key.QUEUE_ORDER);
    }

    public @Nullable Double waitWeight() {
        return (Double) values.get(Key.WAIT_WEIGHT);
    }

    public @Nullable Double divertSaving() {
        return (Double) values.get(Key.DIVERT_SAVING);
    }

    public @Nullable Double maxDistance() {
        return (Double) values.get(Key.MAX_DISTANCE);
    }

    public @Nullable Integer movesPerRequest() {
        return (Integer) values.get(Key.MOVES_PER_REQUEST);
    }

    public @Nullable Double speed() {
        return (Double) values.get(Key.SPEED);
    }

    public @Nullable Double turnout() {
        return (Double) values.get(Key.TURNOUT);
    }

    public @Nullable RoadType road() {
        return (RoadType) values.get(Key.ROAD);
    }

    @SuppressWarnings("unchecked") // Only withTurns sets it.
    public @Nullable List<Double> turns() {
        return (List<Double>) values.get(Key.TURNS);
    }

    public @Nullable Double turnTime() {
        return (Double) values.get(Key.TURN_TIME);
    }

    public @Nullable Double ringLength() {
        return (Double) values.get(Key.RING_LENGTH);
    }

    public @Nullable Standby standby() {
        return (Standby) values.get(Key.STANDBY);
    }

    @SuppressWarnings("unchecked") // Only withStandbyAt sets it.
    public @Nullable List<Double> standbyAt() {
        return (List<Double>) values.get(Key.STANDBY_AT);
    }

    public @Nullable Double standbyPrice() {
        return (Double) values.get(Key.STANDBY_PRICE);
    }

    public @Nullable Double maxSkew() {
        return (Double) values.get(Key.MAX_SKEW);
    }

    public @Nullable Double silentAfter() {
        return (Double) values.get(Key.SILENT_AFTER);
    }

    public @Nullable OnChange onChange() {
        return (OnChange) values.get(Key.ON_CHANGE);
    }

    public @Nullable PositionType positions() {
        return (PositionType) values.get(Key.POSITIONS);
    }

    public @Nullable Double cutoff() {
        return (Double) values.get(Key.CUTOFF);
    }

    public @Nullable ClockType clock() {
        return (ClockType) values.get(Key.CLOCK);
    }

    public @Nullable Double accuracy() {
        return (Double) values.get(Key.ACCURACY);
    }

    public @Nullable Double maxSpeed() {
        return (Double) values.get(Key.MAX_SPEED);
    }

    public @Nullable Double stalledAfter() {
        return (Double) values.get(Key.STALLED_AFTER);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other == this || (other instanceof Settings settings && values.equals(settings.values));
    }

    @Override
    public int hashCode() {
        return fields().hashCode();
    }

    @Override
    public String toString() {
        return fields().toString();
    }

    private Settings with(Key key, @Nullable Object value) {
        EnumMap<Key, Object> changed = new EnumMap<>(values);
        changed.compute(key, (unused, old) -> value);
        return new Settings(changed);
    }

    private Map<String, Object> fields() {
        return new NamedValues().withAll(values).toMap();
    }

    /** Up to release 1.1, each setting was serialized as a field of its own. */
    private void readObject(ObjectInputStream in) throws IOException, ClassNotFoundException {
        ObjectInputStream.GetField stored = in.readFields();
        values = new EnumMap<>(Key.class);
        Map<?, ?> map = (Map<?, ?>) stored.get("values", null);
        for (Key key : Key.values()) {
            boolean hasField = stored.getObjectStreamClass().getField(NamedValues.label(key)) != null;
            Object value = map != null ? map.get(key) : hasField ? stored.get(NamedValues.label(key), null) : null;
            values.compute(key, (unused, old) -> value);
        }
    }
}
