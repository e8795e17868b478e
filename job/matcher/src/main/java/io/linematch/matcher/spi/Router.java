package io.linematch.matcher.spi;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.Event;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.command.Details;
import io.linematch.matcher.internal.rules.Admission;
import io.linematch.matcher.internal.rules.Directory;
import io.linematch.matcher.internal.rules.Members;
import io.linematch.matcher.internal.rules.RecentIds;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Setting;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** Takes an open line's commands to their regions, and knows what a line can know of those beyond a cut. */
final class Router {
    private final Region firstRegion;
    private final int regions;

    /** Null on an uncut line. */
    private final @Nullable Directory directory;

    /** The {@code dedupeId}s of pins that a region above 0 may have rejected. */
    private final RecentIds unconfirmedPins;

    private boolean subjectMayHaveLeft;

    Router(Region firstRegion, LineSettings settings, RecentIds unconfirmedPins) {
        this.firstRegion = firstRegion;
        this.unconfirmedPins = unconfirmedPins;
        regions = settings.regions();
        directory = regions == 1 ? null : new Directory(settings);
    }

    Members members() {
        return directory != null ? directory : firstRegion.dispatcher();
    }

    /** Asks to be told of the ids that leave a cut line. */
    void watch(Consumer<String> leavingRequest, Consumer<String> leavingServer) {
        if (directory != null) {
            directory.onLeaving(leavingRequest);
            directory.onRetiring(leavingServer);
        }
    }

    /** Applies a command if it concerns region 0, which may reject it. Returns its region, for {@link #forward}. */
    int enter(Command command, @Nullable Event cause, Line.Host host) {
        subjectMayHaveLeft = directory != null && cause != null && directory.mayHaveLeft(cause.id());
        int region = directory == null ? 0 : directory.apply(command);
        if (region <= 0) {
            firstRegion.apply(command, host);
        }
        return region;
    }

    /** Sends the command that has just entered to the regions above 0 that it concerns. */
    void forward(int region, Command command, @Nullable Event cause, Line.Host host) {
        if (region > 0) {
            host.forward(
                    region,
                    command instanceof Command.Pin pin
                            ? withDelivery(pin, region, requireNonNull(cause), host)
                            : command,
                    subjectMayHaveLeft || command instanceof Command.Pin);
        } else if (region == Directory.EVERY_REGION && (command.type() != Event.Type.TICK || holdsBackRepairs())) {
            forwardToAll(command, host);
        }
    }

    /** Notes that a request of region 0 has left with its slot. */
    void forget(String request) {
        if (directory != null) {
            directory.forget(request);
        }
    }

    /** All that a tick can do in a region is to carry on with those. */
    private boolean holdsBackRepairs() {
        return firstRegion.settings().uses(Setting.MOVES_PER_EVENT)
                || firstRegion.settings().uses(Setting.MAX_DISTANCE);
    }

    void forwardToAll(Command command, Line.Host host) {
        for (int region = 1; region < regions; region++) {
            host.forward(region, command, false);
        }
    }

    /** Of a region above 0, the line knows only whether there are places for all. */
    boolean mayWait(String request, int region) {
        return region == 0
                ? firstRegion.view().isWaiting(request)
                : firstRegion.settings().uses(Setting.MAX_DISTANCE)
                        || !requireNonNull(directory).hasPlacesForAll(region);
    }

    /** Has the region remember a pin's {@code dedupeId}, unless the pin is sure to be accepted. */
    private Command withDelivery(Command.Pin pin, int region, Event event, Line.Host host) {
        String dedupeId = event.dedupeId();
        if (dedupeId == null || (pin.server() == null && !subjectMayHaveLeft && !mayWait(pin.id(), region))) {
            return pin;
        }
        int window = host.limits().dedupeWindow();
        unconfirmedPins.add(dedupeId, window);
        return new Command.Pin(
                pin.step(),
                pin.time(),
                pin.id(),
                pin.server(),
                new Command.Pin.Delivery(dedupeId, window, false),
                Details.NONE);
    }

    /** Returns the region that may have rejected the first delivery of this event, a pin; or -1. */
    int regionToPinAgain(Event event, Admission ids, int window) {
        int region = (event.type() == Event.Type.PIN || event.type() == Event.Type.ASSIGN)
                        && unconfirmedPins.contains(event.dedupeId(), window)
                ? ids.regionOfRequest(event.id())
                : -1;
        String server = serverNamedBy(event);
        return region > 0 && (server == null || ids.regionOfServer(server) == region) ? region : -1;
    }

    static @Nullable String serverNamedBy(Event pin) {
        return pin.type() == Event.Type.ASSIGN ? pin.to() : pin.pinTo();
    }

    void save(PageStore store, PageWriter header) {
        if (directory != null) {
            directory.save(store, header);
        }
    }

    void load(PageStore store, PageReader header) {
        if (directory != null) {
            directory.load(store, header);
        }
    }

    long heapBytes() {
        return directory == null ? 0 : directory.heapBytes();
    }
}
