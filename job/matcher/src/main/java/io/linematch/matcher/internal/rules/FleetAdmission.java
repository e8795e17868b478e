package io.linematch.matcher.internal.rules;

import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Event;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.command.Details;
import io.linematch.matcher.command.Names;
import io.linematch.matcher.internal.fleet.FleetView;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.Servers;
import io.linematch.matcher.settings.Resolution;
import io.linematch.matcher.text.Messages;
import java.time.Instant;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** What a fleet asks of an event, beyond what every line does. */
final class FleetAdmission {
    private final Servers servers;
    private final Requests requests;
    private final Resolution resolution;
    private final Clock clock;

    FleetAdmission(Members members, Resolution resolution, Clock clock) {
        servers = members.servers();
        requests = members.requests();
        this.resolution = resolution;
        this.clock = clock;
    }

    /**
     * Checks an event's fields, and returns them.
     *
     * @throws RejectedEventException if they cannot be used
     */
    Details details(Event event, FleetView fleet) {
        long time = requireNonNullElse(event.time(), clock.now());
        boolean crew = event.type().isAboutServer();
        if (crew) {
            checkCrew(event);
        } else {
            checkDeadline("releaseAt", event.releaseAt(), event);
            checkDeadline("giveUpAt", event.giveUpAt(), event);
            checkDeadline("doneAt", event.doneAt(), event);
            Clock.checkRange("doneAt", event.doneAt());
        }
        List<String> names = crew ? event.skills() : event.needs();
        Double destination = crew ? null : event.destination();
        return new Details(
                time,
                !event.hasPosition()
                        ? Details.Source.NONE
                        : event.latitude() == null ? Details.Source.GIVEN : Details.Source.COORDINATES,
                event.direction(),
                event.heading() != null,
                names == null
                        ? null
                        : checkedNames(crew ? "skills" : "needs", names, present(event.id(), crew, fleet), fleet),
                destination == null ? null : resolution.toTicks("destination", destination),
                event.doneAt(),
                event.giveUpAt(),
                event.retireAt());
    }

    private void checkCrew(Event event) {
        if (event.capacity() > 1) {
            throw RejectionCode.OUT_OF_RANGE.because("capacity is " + event.capacity()
                    + ", and under policy soonest a server is one crew; send each crew as a server of its own");
        }
        if (event.type() == Event.Type.SERVER
                && servers.size() >= FleetView.MOST_CREWS
                && servers.find(event.id()) < 0) {
            throw RejectionCode.LIMIT_EXCEEDED.because("the line already has the " + FleetView.MOST_CREWS
                    + " crews that policy soonest takes; retire some, or use several lines");
        }
        checkDeadline("retireAt", event.retireAt(), event);
    }

    static void checkDeadline(String field, @Nullable Long deadline, Event event) {
        Long time = event.time();
        if (deadline != null && time != null && deadline < time) {
            throw RejectionCode.INVALID_FIELD.because(field + " " + deadline + " (" + Instant.ofEpochMilli(deadline)
                    + ") is before the event's own time, " + Instant.ofEpochMilli(time)
                    + "; send epoch milliseconds, not seconds, or ISO 8601 with a zone");
        }
    }

    private List<String> present(String id, boolean crew, FleetView fleet) {
        int row = (crew ? servers : requests).find(id);
        return row < 0
                ? List.of()
                : crew ? fleet.crew(row).skills() : fleet.call(row).needs();
    }

    /** Returns them sorted, and each once. */
    private static List<String> checkedNames(String field, List<String> given, List<String> replaced, FleetView fleet) {
        given.forEach(name -> Names.check("a name in " + field, name));
        List<String> names = given.stream().distinct().sorted().toList();
        if (fleet.skillsWith(names, replaced) > FleetView.MOST_SKILLS) {
            throw RejectionCode.LIMIT_EXCEEDED.because(field + " would make more than the " + FleetView.MOST_SKILLS
                    + " names that a line may have in use; join some skills under one name, or use several lines");
        }
        return names;
    }

    /** Rejects a crew or call that is present with other skills or needs, which would pass for a repeat. */
    void checkIsRepeat(Event event, Details details, FleetView fleet) {
        boolean crew = event.type() == Event.Type.SERVER;
        if (!present(event.id(), crew, fleet).equals(requireNonNullElse(details.names(), List.of()))
                || (!crew && fleet.call(requests.find(event.id())).direction() != details.direction())) {
            throw RejectionCode.CONFLICT.because("id " + Messages.quote(event.id())
                    + (crew
                            ? " is already a server with other skills; send update_server"
                            : " is already a request with other needs or another direction; send update_request")
                    + ", or use another id");
        }
    }

    /** Rejects a line that cannot become a fleet's. */
    void checkHandOver(int regions) {
        if (regions > 1) {
            throw RejectionCode.INVALID_SETTING.because(
                    "policy soonest takes no regions; close the line, and open it again without them");
        }
        if (servers.size() > FleetView.MOST_CREWS) {
            throw RejectionCode.LIMIT_EXCEEDED.because(
                    "policy soonest takes at most " + FleetView.MOST_CREWS + " crews; retire some first");
        }
        for (int server : servers.rows()) {
            if (Math.max(servers.capacity(server), servers.load(server)) > 1) {
                throw RejectionCode.INVALID_SETTING.because(
                        "under policy soonest a server is one crew, but " + Messages.quote(servers.id(server))
                                + " has a capacity or a load above 1; give it capacity 1 and one request at most, and send its other crews as servers of their own");
            }
        }
    }
}
