package io.linematch.matcher;

import io.linematch.matcher.spi.LocalLine;
import io.linematch.matcher.spi.Region;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;

/**
 * Matches the requests of one line to its servers, in this process. Not safe for use by several threads.
 *
 * <pre>{@code
 * LineMatcher line = new LineMatcher(Settings.defaults().withPolicy(Policy.BOUNDED));
 * line.apply(Event.server("crew", 12, 1));
 * List<Change> changes = line.apply(Event.request("call", 9.5));
 * }</pre>
 */
public final class LineMatcher {
    private final LocalLine line;

    /** Makes a matcher whose line has these settings, unless an {@code open} event says otherwise. */
    public LineMatcher(Settings defaults) {
        this(defaults, Limits.defaults());
    }

    /** Makes a matcher with limits of its own. */
    public LineMatcher(Settings defaults, Limits limits) {
        line = new LocalLine(defaults, limits);
    }

    /**
     * Reads back what {@link #save} wrote, and no further. The line keeps its own settings, and carries on exactly as the
     * saved one would; the defaults apply once it has closed.
     *
     * @throws IOException also if the bytes are not a whole saved line
     */
    public static LineMatcher restore(InputStream in, Settings defaults, Limits limits) throws IOException {
        LineMatcher matcher = new LineMatcher(defaults, limits);
        matcher.line.restore(in);
        return matcher;
    }

    /** Writes the whole line, and leaves the stream open. Every later release can restore it. */
    public void save(OutputStream out) throws IOException {
        line.save(out);
    }

    /**
     * Applies one event and returns its net changes: none for a retry, or when nobody is affected. If the event has a
     * time, the requests that are due by then are released first, each in a step of its own.
     *
     * @throws RejectedEventException if the event cannot be used
     */
    public List<Change> apply(Event event) {
        List<Change> changes = new ArrayList<>(2);
        try {
            line.apply(event, changes);
        } catch (RejectedEventException e) {
            throw e.after(changes);
        }
        return changes;
    }

    /** Returns the total distance of the assigned requests. */
    public double cost() {
        return line.regions().stream().map(Region::cost).reduce(0.0, Double::sum);
    }

    /** Returns the least possible total distance for the same requests, pins and regions respected. */
    public double optimum() {
        return line.regions().stream().map(Region::optimum).reduce(0.0, Double::sum);
    }

    /** Returns a request's server and distance, or nothing if there is no such request. */
    public Optional<Placement> request(String id) {
        return line.regionOfRequest(id).map(region -> region.view().request(id));
    }

    /** Returns the requests on a server, the earliest first; none if there is no such server. */
    public List<Placement> requestsOn(String server) {
        return line.regionOfServer(server)
                .map(region -> region.view().requestsOn(server))
                .orElse(List.of());
    }

    /** Returns the requests that have a server, in order along the line. */
    public List<Placement> matching() {
        return line.regions().stream()
                .flatMap(region -> region.view().assigned().stream())
                .toList();
    }

    /** Returns the requests that wait, by priority and then by turn. Each region has its own queue; they come in turn. */
    public List<Placement> queue() {
        return line.regions().stream()
                .flatMap(region -> region.view().waiting().stream())
                .toList();
    }

    /** Returns a server's position, capacity and load, or nothing if there is no such server. */
    public Optional<ServerStatus> server(String id) {
        return line.regionOfServer(id).map(region -> region.view().server(id));
    }

    /** Returns every server, in order along the line. */
    public List<ServerStatus> servers() {
        return line.regions().stream()
                .flatMap(region -> region.view().servers().stream())
                .toList();
    }

    /**
     * Returns what a request at this position would meet, or nothing if no server in its region and in reach has room.
     * Changes nothing.
     *
     * @throws RejectedEventException if the position is not on the line
     */
    public Optional<Quote> quote(double position) {
        return quote(Event.request("", position));
    }

    /** The same for a request with a direction or needs, which only a fleet heeds, or with a time, by which more slots
     * may have closed; the rise of the optimum is that at the line's clock. Its id plays no part. */
    public Optional<Quote> quote(Event request) {
        return line.regionAt(request.position()).map(region -> region.view().quote(request));
    }

    /** Returns what the policy keeps, for each region in order along the line; nothing if the line is not open. */
    public List<Inspection> inspect() {
        return line.regions().stream()
                .filter(Region::isOpen)
                .map(region -> region.inspect(line.line().step()))
                .toList();
    }

    /** Returns the orders that the last event gave a fleet, also if it was then rejected. */
    public List<CrewOrder> orders() {
        return line.orders();
    }

    /** Returns the time at which the line should get a {@code tick} if no other event has come by then, if there is one. */
    public OptionalLong nextTick() {
        return line.nextTick();
    }
}
