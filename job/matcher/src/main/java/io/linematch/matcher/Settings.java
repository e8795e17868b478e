package io.linematch.matcher;

import java.io.Serializable;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A line's settings. Immutable; what is left unset takes its default. Ranges are checked when a line opens. */
public final class Settings implements Serializable {
    private static final long serialVersionUID = 1;
    private static final Settings DEFAULTS = new Settings(null, null, null, null, null, null, null, null);

    private final @Nullable Policy policy;
    private final @Nullable Double t;
    private final @Nullable Double epsilon;
    private final @Nullable Integer maxMoves;
    private final @Nullable Double resolution;
    private final @Nullable List<Double> regions;
    private final @Nullable Double minSaving;
    private final @Nullable Integer movesPerEvent;

    private Settings(
            @Nullable Policy policy,
            @Nullable Double t,
            @Nullable Double epsilon,
            @Nullable Integer maxMoves,
            @Nullable Double resolution,
            @Nullable List<Double> regions,
            @Nullable Double minSaving,
            @Nullable Integer movesPerEvent) {
        this.policy = policy;
        this.t = t;
        this.epsilon = epsilon;
        this.maxMoves = maxMoves;
        this.resolution = resolution;
        this.regions = regions == null ? null : List.copyOf(regions);
        this.minSaving = minSaving;
        this.movesPerEvent = movesPerEvent;
    }

    /** Returns settings with nothing set. */
    public static Settings defaults() {
        return DEFAULTS;
    }

    /** Sets the policy; {@link Policy#RECOURSE} by default. */
    public Settings withPolicy(@Nullable Policy policy) {
        return new Settings(policy, t, epsilon, maxMoves, resolution, regions, minSaving, movesPerEvent);
    }

    /** Sets t for {@code online} and {@code offline}: 1 to 10 with two decimals, 3 by default. */
    public Settings withT(@Nullable Double t) {
        return new Settings(policy, t, epsilon, maxMoves, resolution, regions, minSaving, movesPerEvent);
    }

    /** Sets ε for {@code bounded} and {@code capped}; 0.1 by default. */
    public Settings withEpsilon(@Nullable Double epsilon) {
        return new Settings(policy, t, epsilon, maxMoves, resolution, regions, minSaving, movesPerEvent);
    }

    /** Sets the most moves of one request under {@code capped}; derived from ε by default. */
    public Settings withMaxMoves(@Nullable Integer maxMoves) {
        return new Settings(policy, t, epsilon, maxMoves, resolution, regions, minSaving, movesPerEvent);
    }

    /** Sets the length of one tick, to which positions are rounded; 0.000001 by default. */
    public Settings withResolution(@Nullable Double resolution) {
        return new Settings(policy, t, epsilon, maxMoves, resolution, regions, minSaving, movesPerEvent);
    }

    /** Sets ascending cut points; each stretch, its left cut included, is matched on its own. */
    public Settings withRegions(@Nullable List<Double> regions) {
        return new Settings(policy, t, epsilon, maxMoves, resolution, regions, minSaving, movesPerEvent);
    }

    /** Sets the distance that each repair of {@code bounded} must save; 0 by default. */
    public Settings withMinSaving(@Nullable Double minSaving) {
        return new Settings(policy, t, epsilon, maxMoves, resolution, regions, minSaving, movesPerEvent);
    }

    /** Sets the most repairs that {@code bounded} makes in one step; 0, the default, is no limit. */
    public Settings withMovesPerEvent(@Nullable Integer movesPerEvent) {
        return new Settings(policy, t, epsilon, maxMoves, resolution, regions, minSaving, movesPerEvent);
    }

    public @Nullable Policy policy() {
        return policy;
    }

    public @Nullable Double t() {
        return t;
    }

    public @Nullable Double epsilon() {
        return epsilon;
    }

    public @Nullable Integer maxMoves() {
        return maxMoves;
    }

    public @Nullable Double resolution() {
        return resolution;
    }

    public @Nullable List<Double> regions() {
        return regions;
    }

    public @Nullable Double minSaving() {
        return minSaving;
    }

    public @Nullable Integer movesPerEvent() {
        return movesPerEvent;
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other == this || (other instanceof Settings settings && fields().equals(settings.fields()));
    }

    @Override
    public int hashCode() {
        return fields().hashCode();
    }

    @Override
    public String toString() {
        return fields().toString();
    }

    private Map<String, Object> fields() {
        return new NamedValues()
                .with("policy", policy == null ? null : policy.label())
                .with("t", t)
                .with("epsilon", epsilon)
                .with("maxMoves", maxMoves)
                .with("resolution", resolution)
                .with("regions", regions)
                .with("minSaving", minSaving)
                .with("movesPerEvent", movesPerEvent)
                .toMap();
    }
}
