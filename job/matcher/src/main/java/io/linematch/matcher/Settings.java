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
        MOVES_PER_REQUEST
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
