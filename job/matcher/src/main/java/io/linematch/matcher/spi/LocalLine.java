package io.linematch.matcher.spi;

import io.linematch.matcher.Change;
import io.linematch.matcher.CrewOrder;
import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.Settings;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.output.Output;
import io.linematch.matcher.settings.LineKind;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.ArrayList;
import java.util.Collections;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Set;
import java.util.function.Consumer;
import java.util.zip.CRC32;
import java.util.zip.CheckedInputStream;
import java.util.zip.CheckedOutputStream;

/** A line with all its regions in this process. */
public final class LocalLine {
    /** "LMLN", for a linematch line. The pages that follow carry their own format version. */
    private static final int MAGIC = 0x4C4D4C4E;

    private final Settings defaults;
    private final Limits limits;
    private final Step step = new Step();
    private final List<Region> regions = new ArrayList<>();
    private final IntArrayList reached = new IntArrayList(1);

    /** By region, what was last saved: a line writes only the pages that have changed since. */
    private final List<MemoryPageStore> saved = new ArrayList<>();

    private final Set<Output.Finding> findings = EnumSet.noneOf(Output.Finding.class);

    private final List<CrewOrder> orders = new ArrayList<>();
    private Line line = new Line();

    public LocalLine(Settings defaults, Limits limits) {
        this.defaults = defaults;
        this.limits = limits;
        regions.add(line.firstRegion());
    }

    /**
     * Applies an event, and adds its changes to a list.
     *
     * @throws RejectedEventException if it cannot be used
     */
    public Line.Outcome apply(Event event, List<Change> changes) {
        step.changes = changes;
        findings.clear();
        orders.clear();
        reached.clear();
        Line.Outcome outcome = line.apply(event, step);
        if (!line.isOpen()) {
            start(new Line());
        }
        return outcome;
    }

    /** Returns what the steps of the last event found. */
    public Set<Output.Finding> findings() {
        return findings.isEmpty() ? Set.of() : Set.copyOf(findings);
    }

    /** Returns the orders that the last event gave. */
    public List<CrewOrder> orders() {
        return orders.isEmpty() ? List.of() : List.copyOf(orders);
    }

    /** Returns when something will change though no event comes. */
    public OptionalLong nextTick() {
        long time = line.nextTick();
        return time == Long.MAX_VALUE ? OptionalLong.empty() : OptionalLong.of(time);
    }

    /** Returns the line's kind, or what it would be if an event other than {@code open} opened it. */
    public LineKind kind() {
        return line.kind(defaults);
    }

    /** Returns the line itself. Once it has closed, a new one takes its place. */
    public Line line() {
        return line;
    }

    /** Returns the regions in order along the line. */
    public List<Region> regions() {
        return Collections.unmodifiableList(regions);
    }

    /** Visits each region that the last event may have changed, whether or not it had output. */
    public void forEachRegionReached(Consumer<Region> action) {
        action.accept(line.firstRegion());
        for (int i = 0; i < reached.size(); i++) {
            action.accept(regions.get(reached.getInt(i)));
        }
    }

    public Optional<Region> regionOfRequest(String id) {
        return region(line.regionOfRequest(id));
    }

    public Optional<Region> regionOfServer(String id) {
        return region(line.regionOfServer(id));
    }

    public Optional<Region> regionAt(double position) {
        return region(line.regionAt(position));
    }

    /** Writes the magic number, the count of regions, each one's pages, and a checksum. */
    public void save(OutputStream stream) throws IOException {
        BufferedOutputStream buffered = new BufferedOutputStream(stream);
        CheckedOutputStream checked = new CheckedOutputStream(buffered, new CRC32());
        DataOutputStream out = new DataOutputStream(checked);
        out.writeInt(MAGIC);
        out.writeInt(regions.size());
        for (Region region : regions) {
            if (saved.size() == region.index()) {
                saved.add(new MemoryPageStore());
            }
            MemoryPageStore store = saved.get(region.index());
            (region.index() == 0 ? line : region).save(store);
            store.writeTo(out);
        }
        out.writeLong(checked.getChecksum().getValue());
        buffered.flush();
    }

    /** Replaces this line with one that {@link #save} wrote. */
    public void restore(InputStream stream) throws IOException {
        List<MemoryPageStore> stores = readStores(stream);
        try {
            start(Line.load(stores.get(0)));
            for (int index = 1; index < stores.size(); index++) {
                regions.add(Region.load(index, stores.get(index)));
            }
        } catch (IllegalStateException newerFormat) {
            throw new IOException(newerFormat.getMessage(), newerFormat);
        }
        saved.addAll(stores);
    }

    private static List<MemoryPageStore> readStores(InputStream stream) throws IOException {
        CheckedInputStream checked = new CheckedInputStream(stream, new CRC32());
        DataInputStream in = new DataInputStream(checked);
        List<MemoryPageStore> stores = new ArrayList<>();
        try {
            if (in.readInt() != MAGIC) {
                throw new IOException("this is not a saved line; pass what LineMatcher.save wrote");
            }
            for (int left = in.readInt(); left > 0; left--) {
                stores.add(MemoryPageStore.readFrom(in));
            }
            if (checked.getChecksum().getValue() != in.readLong()) {
                throw new IOException("the saved line is damaged: its checksum does not match");
            }
        } catch (EOFException e) {
            throw new IOException("the saved line is cut short or damaged", e);
        }
        return stores;
    }

    private void start(Line started) {
        line = started;
        regions.clear();
        regions.add(line.firstRegion());
        reached.clear();
        saved.clear();
    }

    private Optional<Region> region(int index) {
        return index < 0 ? Optional.empty() : Optional.of(regions.get(index));
    }

    private final class Step implements Line.Host {
        List<Change> changes = List.of();

        @Override
        public Settings defaults() {
            return defaults;
        }

        @Override
        public Limits limits() {
            return limits;
        }

        @Override
        public long generation() {
            return 0;
        }

        @Override
        public void emit(Change change) {
            changes.add(change);
        }

        @Override
        public void found(Output.Finding finding) {
            findings.add(finding);
        }

        @Override
        public void order(CrewOrder order) {
            orders.add(order);
        }

        @Override
        public void forward(int region, Command command, boolean mayBeRejected) {
            if (region == regions.size()) {
                regions.add(new Region(region));
            }
            reached.add(region);
            regions.get(region).apply(command, this);
        }
    }
}
