package io.linematch.benchmarks;

import static java.util.Objects.requireNonNull;

import io.linematch.analysis.simulation.DispatchRule;
import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import java.util.Random;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/** Makes a share of the simulated crews that are sent to a call stand still for half an hour, while they go on reporting. */
final class StallingCrews implements DispatchRule {
    private static final long MINUTE = 60_000;

    private final DispatchRule matcher;
    private final double share;
    private final Random random = new Random(1);
    private final Map<String, Event> lastReports = new HashMap<>();
    private final Map<String, Long> stalledUntil = new TreeMap<>();

    /** The crew of each call that the simulation has not been told of. */
    private final Map<String, String> withheld = new TreeMap<>();

    private long nextReport;

    StallingCrews(DispatchRule matcher, double share) {
        this.matcher = matcher;
        this.share = share;
    }

    @Override
    public void apply(Event event, Orders orders) {
        long now = requireNonNull(event.time());
        if (event.type() == Event.Type.SERVER || event.type() == Event.Type.UPDATE_SERVER) {
            lastReports.put(event.id(), event);
        }
        Orders obeyed = obeyed(orders, now);
        matcher.apply(event, obeyed);
        if (now < nextReport) {
            return;
        }
        nextReport = now + MINUTE;
        stalledUntil.values().removeIf(until -> until <= now);
        for (String crew : List.copyOf(stalledUntil.keySet())) {
            Event last = requireNonNull(lastReports.get(crew));
            matcher.apply(
                    Event.updateServer(crew, last.position(), null)
                            .withDirection(last.direction())
                            .withTime(now),
                    obeyed);
        }
        Map.copyOf(withheld).forEach((call, crew) -> {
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
        return stalledUntil.isEmpty()
                ? matcher.nextTick()
                : OptionalLong.of(Math.min(nextReport, matcher.nextTick().orElse(Long.MAX_VALUE)));
    }
}
