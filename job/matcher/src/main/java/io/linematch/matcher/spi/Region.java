package io.linematch.matcher.spi;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.Change;
import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.internal.model.Journal;
import io.linematch.matcher.internal.rules.Dispatcher;
import io.linematch.matcher.internal.rules.Members;
import io.linematch.matcher.internal.rules.StepChange;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One stretch of a line, or all of an uncut one: applies commands, and reports each step's net changes in order. */
public final class Region implements Storable {
    private final int index;
    private @Nullable Dispatcher dispatcher;
    private Resolution resolution = new Resolution(1);
    private long seq;
    private boolean closed;

    public Region(int index) {
        this.index = index;
    }

    /** Reads a region back, or returns a new one if the store has none. */
    public static Region load(int index, PageStore store) {
        PageReader header = PageReader.header(store);
        return header == null ? new Region(index) : read(index, store, header);
    }

    static Region read(int index, PageStore store, PageReader header) {
        Region region = new Region(index);
        region.seq = header.number();
        region.start(Dispatcher.read(store, header));
        return region;
    }

    private void start(Dispatcher started) {
        dispatcher = started;
        resolution = new Resolution(started.settings().resolution());
    }

    Members members() {
        return requireNonNull(dispatcher);
    }

    /**
     * Applies a command from the region's line; the first must be {@code open}.
     *
     * @throws RejectedEventException on a pin for a request that waits
     */
    public void apply(Command command, Consumer<Change> output) {
        if (command.settings() != null) {
            start(new Dispatcher(command.settings()));
        }
        Dispatcher rules = requireNonNull(dispatcher);
        Policy before = rules.policy();
        int leaving = -1;
        switch (command.type()) {
            case OPEN -> {}
            case SERVER -> rules.addServer(command.id(), command.position(), command.capacity());
            case REQUEST -> rules.addRequest(command.id(), command.position(), command.step());
            case PIN -> rules.pin(rules.requests().find(command.id()));
            case RELEASE -> {
                leaving = rules.requests().find(command.id());
                rules.release(leaving);
            }
            case RETIRE -> {
                leaving = rules.servers().find(command.id());
                rules.retire(leaving);
            }
            case CLOSE -> {
                rules.clear();
                closed = true;
            }
        }
        report(rules, command, rules.policy() != before, output);
        if (leaving >= 0) {
            rules.remove(command.type() == Event.Type.RELEASE ? rules.requests() : rules.servers(), leaving);
        }
    }

    private void report(Dispatcher rules, Command command, boolean handedOver, Consumer<Change> output) {
        boolean released = command.type() == Event.Type.RELEASE;
        boolean hasSubject = released || command.type() == Event.Type.REQUEST;
        List<Journal.Entry> touched = rules.matching().journal().drain(hasSubject);
        if (touched.isEmpty() && !handedOver && !closed) {
            return;
        }
        List<StepChange> changes = new ArrayList<>(touched.size() + 1);
        if (closed) {
            changes.add(StepChange.closed(command.id().isEmpty() ? null : command.id()));
        } else if (handedOver) {
            changes.add(
                    StepChange.handOver(rules.policy(), command.type().name().toLowerCase(Locale.ROOT)));
        }
        for (int i = 0; i < touched.size(); i++) {
            Journal.Entry entry = touched.get(i);
            int server = rules.requests().server(entry.request);
            if (server < 0) {
                changes.add(
                        StepChange.unplaced(released && i == 0 ? Change.Type.RELEASED : Change.Type.WAITING, entry));
            } else if (server != entry.fromServer) {
                double distance = resolution.toUnits(rules.matching().distance(entry.request));
                changes.add(StepChange.placed(entry, rules.servers().id(server), distance));
            }
        }
        StepChange.Outcome outcome = new StepChange.Outcome(
                index, command.step(), seq + changes.size(), cost(), optimum(), rules.takeNotice());
        for (StepChange change : changes) {
            output.accept(change.numbered(++seq, outcome));
        }
    }

    @Override
    public boolean isOpen() {
        return dispatcher != null && !closed;
    }

    @Override
    public void save(PageStore store) {
        if (dispatcher != null) {
            PageWriter header = new PageWriter(96);
            write(store, header);
            header.finishHeader(store, isOpen());
        }
    }

    void write(PageStore store, PageWriter header) {
        header.number(seq);
        requireNonNull(dispatcher).write(store, header);
    }

    @Override
    public long heapBytes() {
        return dispatcher == null ? 0 : dispatcher.heapBytes();
    }

    @Override
    public int waiting() {
        return dispatcher == null
                ? 0
                : dispatcher.requests().size() - dispatcher.matching().assigned();
    }

    @Override
    public double cost() {
        return dispatcher == null ? 0 : resolution.toUnits(dispatcher.matching().cost());
    }

    @Override
    public double optimum() {
        return dispatcher == null ? 0 : resolution.toUnits(dispatcher.optimum());
    }
}
