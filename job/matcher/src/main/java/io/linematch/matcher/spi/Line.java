package io.linematch.matcher.spi;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.Change;
import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.Settings;
import io.linematch.matcher.internal.rules.Admission;
import io.linematch.matcher.internal.rules.Directory;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * The front of one line: it holds the settings, accepts or refuses each event, numbers the steps and routes them.
 *
 * <p>It matches region 0 itself, which is all of an uncut line, so that those pay nothing for routing. It also keeps a
 * region's output in one order when a line is closed and opened again with other cuts.
 */
public final class Line implements Storable {
    /** Takes commands to the regions above 0. */
    public interface Router {
        void forward(int region, Command command);
    }

    /** What an open line has. */
    private static final class Opened {
        final LineSettings settings;
        final Region home;
        final @Nullable Directory directory;
        final Admission admission;

        Opened(LineSettings settings, Region home) {
            this.settings = settings;
            this.home = home;
            directory = settings.cuts().isEmpty() ? null : new Directory(settings);
            admission = new Admission(
                    directory == null ? home.members() : directory, new Resolution(settings.resolution()));
        }
    }

    private @Nullable Opened opened;
    private long steps;

    /** Reads a line back, or returns a new one if the store has none. */
    public static Line load(PageStore store) {
        Line line = new Line();
        PageReader header = PageReader.header(store);
        if (header != null) {
            line.steps = header.number();
            Opened opened = new Opened(LineSettings.read(header), Region.read(0, store, header));
            if (opened.directory != null) {
                opened.directory.load(store, header);
            }
            line.opened = opened;
        }
        return line;
    }

    /**
     * Applies an event. Returns false if it is a retry, which changes nothing.
     *
     * @throws RejectedEventException if it cannot be used
     */
    public boolean apply(Event event, Settings defaults, Limits limits, Consumer<Change> output, Router router) {
        if (opened == null) {
            open(event, defaults, limits, output, router);
            return true;
        }
        if (event.type() == Event.Type.OPEN) {
            LineSettings wanted = LineSettings.of(event.settings(), defaults);
            if (!wanted.equals(opened.settings)) {
                throw RejectionCode.CONFLICT.because(
                        "the line is already open with " + opened.settings.describe() + ", and this open differs ("
                                + wanted.describe() + "); send open first, or close the line before it");
            }
            return false;
        }
        if (event.type() == Event.Type.CLOSE) {
            close(null, output, router);
            return true;
        }
        Command command = opened.admission.admit(event, steps + 1, limits);
        if (command != null) {
            route(opened, command, output, router);
        }
        return command != null;
    }

    /** Closes an open line in a step of its own, giving a reason if no event asked for it. */
    public void close(@Nullable String reason, Consumer<Change> output, Router router) {
        Command close = new Command(Event.Type.CLOSE, ++steps, requireNonNullElse(reason, ""), 0, 0, null);
        Opened line = requireNonNull(opened);
        if (line.directory != null) {
            line.directory.apply(close);
        }
        line.home.apply(close, output);
        broadcast(line.settings, close, router);
    }

    private void open(Event first, Settings defaults, Limits limits, Consumer<Change> output, Router router) {
        if (first.type() == Event.Type.CLOSE) {
            throw RejectionCode.UNKNOWN_LINE.because(
                    "the line is not open, so there is nothing to close; check its name");
        }
        LineSettings settings = LineSettings.of(first.settings(), defaults);
        Command open = new Command(Event.Type.OPEN, 1, "", 0, 0, settings.uncut());
        Region home = new Region(0);
        home.apply(open, output);
        Opened line = new Opened(settings, home);
        Command command = first.type() == Event.Type.OPEN ? null : line.admission.admit(first, 1, limits);
        opened = line;
        steps = 1;
        broadcast(settings, open, router);
        if (command != null) {
            route(line, command, output, router);
        }
    }

    private void route(Opened line, Command command, Consumer<Change> output, Router router) {
        int region = 0;
        if (line.directory != null) {
            // Only the region knows who waits, so on a cut line a pin that it refuses has still taken a step.
            steps = command.step();
            line.directory.apply(command);
            region = line.settings.regionOf(command.position());
        }
        if (region == 0) {
            line.home.apply(command, output);
        } else {
            router.forward(region, command);
        }
        steps = command.step();
    }

    private static void broadcast(LineSettings settings, Command command, Router router) {
        for (int region = 1; region <= settings.cuts().size(); region++) {
            router.forward(region, command);
        }
    }

    @Override
    public boolean isOpen() {
        return opened != null && opened.home.isOpen();
    }

    @Override
    public void save(PageStore store) {
        if (opened == null) {
            return;
        }
        PageWriter header = new PageWriter(128);
        header.number(steps);
        opened.settings.write(header);
        opened.home.write(store, header);
        if (opened.directory != null) {
            opened.directory.save(store, header);
        }
        header.finishHeader(store, isOpen());
    }

    @Override
    public long heapBytes() {
        return opened == null
                ? 0
                : opened.home.heapBytes() + (opened.directory == null ? 0 : opened.directory.heapBytes());
    }

    @Override
    public int waiting() {
        return opened == null ? 0 : opened.home.waiting();
    }

    @Override
    public double cost() {
        return opened == null ? 0 : opened.home.cost();
    }

    @Override
    public double optimum() {
        return opened == null ? 0 : opened.home.optimum();
    }
}
