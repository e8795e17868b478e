package io.linematch.analysis.simulation;

import io.linematch.matcher.Change;
import io.linematch.matcher.CrewOrder;
import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/** Whoever decides in a simulation. It learns of the fleet only through the events that a real one would send. */
public interface DispatchRule {
    /** Takes a dispatcher's decisions. Those for one event are valid only together. */
    interface Orders {
        /** A call has another crew now, or none. */
        void assign(String call, @Nullable String crew);

        /** A call has left, by its release or by giving up. */
        void left(String call);

        /** A free crew should wait at a place, or with no position wherever it is. */
        void standBy(String crew, @Nullable Double position, @Nullable Direction direction);
    }

    void apply(Event event, Orders orders);

    /** Returns whether it is a fleet's planner, which is told the speed and each shift's end, and says where free crews wait. */
    default boolean isFleet() {
        return false;
    }

    /** Returns whether crews' reports should have their direction. */
    default boolean heedsDirection() {
        return isFleet();
    }

    /** Returns when it wants a {@code tick}. */
    default OptionalLong nextTick() {
        return OptionalLong.empty();
    }

    /** Returns the matcher as a dispatcher. */
    static DispatchRule of(Settings settings) {
        LineMatcher line = new LineMatcher(settings, Limits.defaults().withWaiting(Integer.MAX_VALUE));
        return new DispatchRule() {
            @Override
            public void apply(Event event, Orders orders) {
                for (Change change : line.apply(event)) {
                    pass(change.request(), change.server(), change.type() == Change.Type.RELEASED, orders);
                }
                for (CrewOrder order : line.orders()) {
                    pass(order.type().label(), order.server(), order.position(), order.direction(), orders);
                }
            }

            @Override
            public boolean isFleet() {
                return settings.policy() == Policy.SOONEST;
            }

            @Override
            public OptionalLong nextTick() {
                return line.nextTick();
            }
        };
    }

    /** Passes on one of the matcher's changes. */
    static void pass(@Nullable String request, @Nullable String server, boolean released, Orders orders) {
        if (request != null && released) {
            orders.left(request);
        } else if (request != null) {
            orders.assign(request, server);
        }
    }

    /** Passes on one of its orders. A {@code go} says no more than the change that comes with it. */
    static void pass(
            String type, String crew, @Nullable Double position, @Nullable Direction direction, Orders orders) {
        if (type.equals("stand_by") || type.equals("stop")) {
            orders.standBy(crew, position, direction);
        }
    }
}
