package io.linematch.benchmarks;

import static java.util.Objects.requireNonNull;

import io.linematch.analysis.simulation.DispatchRule;
import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Makes a share of the simulated crews that are sent to a call stand still for half an hour. The feed behind it goes on reporting for them. */
final class StallingCrews implements DispatchRule {
    private static final long MINUTE = 60_000;

    private final DispatchRule matcher;
    private final double share;
    private final Random random = new Random(1);

    private final Map<String, Long> stalledUntil = new TreeMap<>();

    /** The crew of each call that the simulation has not been told of. */
    private final Map<String, String> withheld = new TreeMap<>();

    StallingCrews(DispatchRule matcher, double share) {
        this.matcher = matcher;
        this.share = share;
    }

    @Override
    public void apply(Event event, Orders orders) {
        long now = requireNonNull(event.time());
        matcher.apply(event, obeyed(orders, now));
        stalledUntil.values().removeIf(until -> until <= now);
        new TreeMap<>(withheld).forEach((call, crew) -> {
            if (!stalledUntil.containsKey(crew)) {
                withheld.remove(call);
                orders.assign(call, crew);
            }
        });
    }

    private Orders obeyed(Orders orders, long now) {
        return new Orders() {
            @Override
            public void assign(String call, @Nullable String crew) {
                withheld.remove(call);
                if (crew != null && random.nextDouble() < share) {
                    stalledUntil.put(crew, now + 30 * MINUTE);
                    orders.standBy(crew, null, null);
                }
                if (crew != null && stalledUntil.containsKey(crew)) {
                    withheld.put(call, crew);
                }
                orders.assign(call, withheld.containsKey(call) ? null : crew);
            }

            @Override
            public void left(String call) {
                withheld.remove(call);
                orders.left(call);
            }

            @Override
            public void standBy(String crew, @Nullable Double position, @Nullable Direction direction) {
                if (!stalledUntil.containsKey(crew)) {
                    orders.standBy(crew, position, direction);
                }
            }
        };
    }

    @Override
    public boolean isFleet() {
        return true;
    }

    @Override
    public OptionalLong nextTick() {
        return matcher.nextTick();
    }
}
