package io.linematch.matcher.internal.policy;

import io.linematch.matcher.Policy;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.netcost.Seats;
import io.linematch.matcher.internal.optimum.Optimum;
import io.linematch.matcher.internal.store.Table;
import io.linematch.matcher.internal.strategy.LiveStrategy;
import io.linematch.matcher.internal.strategy.Notice;
import io.linematch.matcher.internal.strategy.PolicyDescriptor;
import io.linematch.matcher.internal.strategy.Strategy;
import io.linematch.matcher.settings.HandOvers;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Resolution;
import io.linematch.matcher.settings.Setting;
import org.jspecify.annotations.Nullable;

/**
 * The policy in force in one region, and its life cycle: its own table, its indexes and the hand-over.
 */
public final class ActivePolicy {

    /** A policy with its own stored table. */
    private record Installed<T extends Table>(PolicyDescriptor<T> descriptor, T facts) {
        static <T extends Table> Installed<T> of(PolicyDescriptor<T> descriptor) {
            return new Installed<>(descriptor, descriptor.newFacts());
        }

        Strategy start(Strategy.Context context) {
            return descriptor.start(context, facts);
        }
    }

    /** Built when first needed, so that the servers that open a line are sorted in one go. */
    private record Indexes(Optimum optimum, Strategy strategy) {}

    private final Matching matching;
    private LineSettings settings;
    private final Resolution resolution;
    private Policy name;
    private Installed<?> installed;
    private @Nullable Indexes indexes;
    private boolean needsLivePolicy;

    public ActivePolicy(Matching matching, LineSettings opening, Policy inForce) {
        this.matching = matching;
        settings = opening;
        needsLivePolicy = opening.needsLivePolicy();
        resolution = new Resolution(opening.get(Setting.RESOLUTION));
        name = inForce;
        installed = Installed.of(Policies.of(inForce));
    }

    public void configure(LineSettings changed, boolean setsPolicy) {
        boolean outdated =
                installed.descriptor.isBuiltOnEpsilon() && changed.epsilonMillionths() != settings.epsilonMillionths();
        boolean newReach = changed.reach() != settings.reach();
        settings = changed;
        needsLivePolicy = changed.needsLivePolicy();
        if (setsPolicy && changed.policy() != name) {
            handOverTo(changed.policy());
        } else if (newReach && HandOvers.isLive(name)) {
            // What the policy has ruled out may be possible now.
            handOverTo(name);
        } else if (indexes != null && indexes.strategy instanceof LiveStrategy live) {
            live.configure(changed);
        } else if (outdated) {
            beforeServersChange();
        }
    }

    /** Hands over to a policy that copes with change, unless the line has one. Call it before the change. */
    public void goLive() {
        handOverUnlessLive();
        indexes();
    }

    /** Hands over if the settings ask for what this policy cannot do. */
    public void handOverIfDue() {
        if (needsLivePolicy) {
            handOverUnlessLive();
        }
    }

    private void handOverUnlessLive() {
        if (!HandOvers.isLive(name)) {
            handOverTo(HandOvers.successor(name));
        }
    }

    /** The paper's policies take any change to the servers until their first assignment. */
    public void beforeServersChange() {
        if (matching.assigned() > 0) {
            goLive();
        } else if (!HandOvers.isLive(name)) {
            indexes = null;
        }
    }

    private void handOverTo(Policy next) {
        install(next);
        installed.descriptor.takeOver(matching);
    }

    private void install(Policy next) {
        Table previous = installed.facts;
        name = next;
        installed = Installed.of(Policies.of(next));
        installed.facts.replace(previous);
        indexes = null;
    }

    /** Lets the policy make the moves that its bound needs, once the event is applied and the waiting are served. */
    public void restoreBound(long step) {
        if (matching.assigned() > 0 && HandOvers.isLive(name)) {
            live().restoreBound(step);
        }
    }

    public boolean isOverBound() {
        return matching.assigned() > 0 && strategy().isOverBound();
    }

    public @Nullable Notice takeNotice() {
        return isOverBound() ? Notice.OVER_BOUND : indexes == null ? null : indexes.strategy.takeNotice();
    }

    public void dropIndexes() {
        indexes = null;
    }

    public boolean hasIndexes() {
        return indexes != null;
    }

    public void selfCheck() {
        if (indexes != null) {
            indexes.optimum.selfCheck(matching);
            indexes.strategy.selfCheck();
        }
    }

    public Policy name() {
        return name;
    }

    public LineSettings settings() {
        return settings;
    }

    public Resolution resolution() {
        return resolution;
    }

    /** Returns the policy's own table, which is stored with the region. */
    public Table facts() {
        return installed.facts;
    }

    /** Returns null unless the policy is one of the paper's. */
    public @Nullable PaperState paperState() {
        return facts() instanceof Seats seats ? new PaperState(name, seats, matching, resolution) : null;
    }

    public Optimum optimum() {
        return indexes().optimum;
    }

    public Strategy strategy() {
        return indexes().strategy;
    }

    public LiveStrategy live() {
        return (LiveStrategy) strategy();
    }

    private Indexes indexes() {
        if (indexes == null) {
            int[] byPosition = matching.servers().rowsByPosition();
            Optimum optimum = new Optimum(matching, byPosition);
            indexes = new Indexes(
                    optimum, installed.start(new Strategy.Context(settings, matching, byPosition, optimum)));
        }
        return indexes;
    }
}
