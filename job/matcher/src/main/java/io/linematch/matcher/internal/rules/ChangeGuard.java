package io.linematch.matcher.internal.rules;

import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;
import io.linematch.matcher.settings.HandOvers;
import io.linematch.matcher.settings.LineSettings;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Under {@code onChange} {@code reject}, refuses whatever would hand one of the paper's policies over, now or later. */
final class ChangeGuard {
    private final Members members;
    private final Requests requests;
    private final LineSettings cuts;
    private final Deadlines deadlines;

    /** Whether a request without a priority could take another's place. Found when first needed. */
    private @Nullable Boolean hasPriorityBelowZero;

    ChangeGuard(Members members, LineSettings cuts, Deadlines deadlines) {
        this.members = members;
        this.cuts = cuts;
        this.deadlines = deadlines;
        requests = members.requests();
    }

    /** Checks an admitted event, on a line that has these settings and this policy in force. */
    void check(Event event, Command command, LineSettings settings, Policy inForce) {
        boolean guarded = command instanceof Command.Configure configure
                ? configure.settings().rejectsChanges(configure.settings().policy())
                : settings.rejectsChanges(inForce);
        if (!guarded) {
            hasPriorityBelowZero = null;
            return;
        }
        String change = changeOf(event, command, settings);
        if (change != null) {
            throw RejectionCode.CONFLICT.because(change + " would hand the line over from policy " + inForce.label()
                    + ", and onChange is reject; first send a configure with policy "
                    + HandOvers.successor(inForce).label() + ", or with onChange hand_over");
        }
    }

    private @Nullable String changeOf(Event event, Command command, LineSettings settings) {
        if (command instanceof Command.Configure configure) {
            boolean newEpsilon = HandOvers.isBoundToEpsilon(settings.policy())
                    && configure.settings().epsilonMillionths() != settings.epsilonMillionths()
                    && IntStream.range(0, cuts.regions()).anyMatch(members::hasAssigned);
            return deadlines.hasReleases()
                    ? "a releaseAt that is still to come"
                    : newEpsilon ? "another epsilon" : null;
        }
        if (command instanceof Command.AddServer add) {
            return members.hasAssigned(cuts.regionOf(add.position()))
                    ? "a server that comes after an assignment"
                    : null;
        }
        if (command instanceof Command.UpdateServer update) {
            Servers servers = members.servers();
            int server = servers.find(update.id());
            boolean same =
                    servers.position(server) == update.position() && servers.capacity(server) == update.capacity();
            return !same && members.hasAssigned(cuts.regionOf(update.position()))
                    ? "a server that changes after an assignment"
                    : null;
        }
        if (command instanceof Command.Retire) {
            return "a server that retires";
        }
        return event.type().isAboutRequest() ? changeOfRequest(event, command) : null;
    }

    private @Nullable String changeOfRequest(Event event, Command command) {
        int request = requests.find(event.id());
        boolean assigned = request >= 0 && !members.isWaiting(request);
        boolean setsFields = command instanceof Command.AddRequest || command instanceof Command.UpdateRequest;
        if (setsFields && event.releaseAt() != null) {
            return "a releaseAt";
        }
        if (command instanceof Command.AddRequest add) {
            int region = cuts.regionOf(add.position());
            hasPriorityBelowZero = add.priority() < 0 ? Boolean.TRUE : hasPriorityBelowZero;
            return members.isFull(region)
                            && (add.priority() > 0 || hasPriorityBelowZero())
                            && isPassed(region, add.priority(), true)
                    ? "a request that takes another's place"
                    : null;
        }
        if (command instanceof Command.UpdateRequest update) {
            Long position = update.position();
            Integer priority = update.priority();
            hasPriorityBelowZero = priority == null ? hasPriorityBelowZero : null;
            if (assigned && position != null && position != requests.position(request)) {
                return "moving a request that has a server";
            }
            int region = cuts.regionOf(requests.position(request));
            // A cut line cannot be sure who waits among those that came before the servers.
            return priority != null
                            && priority != requests.priority(request)
                            && (cuts.regions() > 1 ? members.isFull(region) : isPassed(region, priority, !assigned))
                    ? "a priority by which one request takes another's place"
                    : null;
        }
        if (command instanceof Command.Pin pin) {
            return assigned || pin.server() != null ? "a pin" : null;
        }
        return command instanceof Command.Release && assigned ? "releasing a request that has a server" : null;
    }

    /** Returns whether, with one request at this priority, some request would wait behind a lower one. */
    private boolean isPassed(int region, int priority, boolean waits) {
        return Arrays.stream(requests.rows())
                .anyMatch(other -> (waits ? requests.priority(other) < priority : requests.priority(other) > priority)
                        && members.isWaiting(other) != waits
                        && cuts.regionOf(requests.position(other)) == region);
    }

    private boolean hasPriorityBelowZero() {
        if (hasPriorityBelowZero == null) {
            hasPriorityBelowZero = Arrays.stream(requests.rows()).anyMatch(request -> requests.priority(request) < 0);
        }
        return hasPriorityBelowZero;
    }
}
