package io.linematch.matcher.internal.distance;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;
import io.linematch.matcher.internal.policy.ActivePolicy;
import io.linematch.matcher.settings.SlotTimes;
import it.unimi.dsi.fastutil.ints.IntArrays;
import java.util.Arrays;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/**
 * Closes a region's slots, and opens one again that has been put off. A closed slot has its requests pinned and no
 * capacity, which every policy already respects.
 */
final class SlotClosing {
    private final Matching matching;
    private final Servers servers;
    private final Requests requests;
    private final ActivePolicy policy;
    private final Edges edges;
    private final IntConsumer unpin;
    private @Nullable SlotTimes times;

    SlotClosing(Matching matching, ActivePolicy policy, Edges edges, IntConsumer unpin) {
        this.matching = matching;
        this.policy = policy;
        this.edges = edges;
        this.unpin = unpin;
        servers = matching.servers();
        requests = matching.requests();
        times = policy.settings().kind().slots() ? new SlotTimes(policy.settings()) : null;
    }

    /** Follows the policy's settings, whose cutoff may have changed. */
    void configure() {
        if (times != null) {
            times = new SlotTimes(policy.settings());
            Arrays.stream(servers.rows()).forEach(this::follow);
        }
    }

    /** Closes or opens a server, as its position and the clock say. */
    void follow(int server) {
        if (times == null || times.isClosed(servers.position(server), matching.clock()) == servers.isClosed(server)) {
            return;
        }
        policy.goLive();
        if (servers.isClosed(server)) {
            open(server);
        } else {
            close(server);
        }
        matching.journal().noteServerChange(servers.id(server));
    }

    /** Returns the nearest server in reach that has room and is still open at a time, or -1. Takes O(n). */
    int nearestOpenAt(long time, long position) {
        SlotTimes slots = requireNonNull(times);
        return Arrays.stream(servers.rowsByPosition())
                .filter(server -> servers.isFree(server) && !slots.isClosed(servers.position(server), time))
                .filter(server -> Math.abs(servers.position(server) - position)
                        <= policy.settings().reach())
                .reduce((left, right) ->
                        Math.abs(servers.position(right) - position) < Math.abs(servers.position(left) - position)
                                ? right
                                : left)
                .orElse(-1);
    }

    boolean closesBy(int server, long time) {
        return times != null && times.isClosed(servers.position(server), time);
    }

    private void close(int server) {
        for (int request : matching.requestsOn(server)) {
            if (!requests.isPinned(request)) {
                edges.setFixed(request, true, requests.isOutOfMoves(request));
                requests.setPinnedBySlot(request, true);
            }
        }
        servers.markClosed(server, servers.capacity(server));
        matching.setCapacity(server, 0);
        edges.serverChanged(server);
    }

    private void open(int server) {
        matching.setCapacity(server, servers.statedCapacity(server));
        servers.markOpen(server);
        edges.serverChanged(server);
        // The latest first, as they must make way if the capacity has fallen meanwhile.
        for (int request : IntArrays.reverse(matching.requestsOn(server))) {
            if (requests.isPinnedBySlot(request)) {
                unpin.accept(request);
            }
        }
    }
}
