package io.linematch.matcher.spi;

import io.linematch.matcher.Inspection;
import io.linematch.matcher.Policy;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.internal.collect.ExactSum;
import io.linematch.matcher.internal.collect.SelfCheck;
import io.linematch.matcher.internal.model.Journal;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.planner.Planner;
import io.linematch.matcher.internal.rules.Dispatcher;
import io.linematch.matcher.internal.rules.HeapEstimate;
import io.linematch.matcher.internal.rules.RecentIds;
import io.linematch.matcher.internal.rules.StepChange;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.output.Output;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.pages.Section;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Resolution;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One stretch of a line, or all of an uncut one: applies commands, reports each step's net changes in order, and is stored. */
public final class Region implements Storable {
    private final int index;
    private final Matching matching = new Matching();
    private final Dispatcher dispatcher = new Dispatcher(matching);

    /** Beyond region 0: the {@code dedupeId}s of the pins that it has accepted. */
    private final RecentIds acceptedPins = new RecentIds(Section.DEDUPE_IDS);

    private long generation;
    private long seq;
    private boolean opened;
    private boolean closed;
    private Inspection.@Nullable HandOver handOver;

    /** Whether it has been through a format that kept less of the paper's state. */
    private boolean isFromOlderFormat;

    public Region(int index) {
        this.index = index;
    }

    /** Reads a region back, or returns a new one if the store has none. */
    public static Region load(int index, PageStore store) {
        Region region = new Region(index);
        PageReader header = PageReader.header(store);
        if (header != null) {
            region.read(store, header);
        }
        return region;
    }

    /**
     * Applies a command from the region's line; the first must be {@code open}. Returns false if it only repeats an
     * earlier one, which its line could not see.
     *
     * @throws RejectedEventException for what only a region can see: a pin for a request that waits, or to a server that has
     *     only pinned requests, and an event for a request that may have given up
     */
    public boolean apply(Command command, Output output) {
        if (command instanceof Command.Leaving leaving) {
            dispatcher.leaving(leaving);
            return true;
        }
        if (command instanceof Command.Pin pin && pin.delivery() != null) {
            return pinOnce(pin, pin.delivery(), output);
        }
        takeStep(command, output);
        return !dispatcher.wasRepeat();
    }

    private boolean pinOnce(Command.Pin pin, Command.Pin.Delivery delivery, Output output) {
        if (!delivery.again()) {
            acceptedPins.remove(delivery.dedupeId());
        }
        boolean fresh = !acceptedPins.contains(delivery.dedupeId(), delivery.window());
        if (fresh) {
            takeStep(pin, output);
            acceptedPins.add(delivery.dedupeId(), delivery.window());
        }
        return fresh;
    }

    private void takeStep(Command command, Output output) {
        Policy before = planner().policy();
        if (command instanceof Command.Open open) {
            opened = true;
            generation = open.generation();
            before = open.settings().policy();
        } else if (command instanceof Command.Close) {
            closed = true;
            acceptedPins.clear();
        }
        List<Journal.Entry> changes = dispatcher.apply(command);
        if (planner().policy() != before) {
            handOver = new Inspection.HandOver(before, command.step(), command.label());
        }
        report(command, changes, planner().policy() != before, output);
        dispatcher.report(output);
        dispatcher.endStep();
        if (SelfCheck.AFTER_EVERY_STEP) {
            selfCheck();
        }
    }

    /** Returns whether a limit has left the cost above the policy's bound. */
    public boolean isOverBound() {
        return planner().isOverBound();
    }

    private void report(Command command, List<Journal.Entry> entries, boolean handedOver, Output output) {
        int count = entries.size() + (command instanceof Command.Close || handedOver ? 1 : 0);
        if (count == 0) {
            return;
        }
        StepChange.Outcome outcome = new StepChange.Outcome(
                index,
                command.step(),
                seq + count,
                lastCost(),
                lastOptimum(),
                planner().takeNotice());
        if (command instanceof Command.Close close) {
            output.emit(StepChange.closed(close.reason(), ++seq, outcome));
        } else if (handedOver) {
            output.emit(StepChange.handOver(planner().policy(), command.label(), ++seq, outcome));
        }
        for (Journal.Entry entry : entries) {
            output.emit(changeOf(entry, ++seq, outcome));
        }
    }

    private StepChange changeOf(Journal.Entry entry, long number, StepChange.Outcome outcome) {
        int server = matching.requests().server(entry.request);
        if (server < 0) {
            return StepChange.unplaced(entry, number, outcome);
        }
        double distance = planner().resolution().toUnits(planner().distance(entry.request));
        return StepChange.placed(entry, matching.servers().id(server), distance, number, outcome);
    }

    /** Works out every index afresh from the stored facts, and compares it with the one in use. Takes O(n log n).
     *
     * @throws IllegalStateException with both values, if they differ
     */
    public void selfCheck() {
        matching.selfCheck();
        planner().selfCheck();
    }

    public int index() {
        return index;
    }

    /** Returns the number that the host gave this life of the line. */
    public long generation() {
        return generation;
    }

    /** Returns the number of the last change. */
    public long seq() {
        return seq;
    }

    /** Returns the settings, whose policy is the one in force only until a hand-over. */
    public LineSettings settings() {
        return planner().settings();
    }

    public Policy policyInForce() {
        return planner().policy();
    }

    /** Returns the last change of policy, if there has been one. */
    public Inspection.@Nullable HandOver handOver() {
        return handOver != null || settings().policy() == policyInForce()
                ? handOver
                : new Inspection.HandOver(settings().policy(), null, null);
    }

    /** Returns what its policy keeps, as of one of its line's steps. It is a view, which holds until the next step. */
    public Inspection inspect(long step) {
        return new RegionInspection(this, step, matching, planner().paperState(), !isFromOlderFormat);
    }

    /** Returns a way to ask who is where. */
    public RegionView view() {
        return new RegionView(index, matching, planner());
    }

    Dispatcher dispatcher() {
        return dispatcher;
    }

    private Planner planner() {
        return dispatcher.planner();
    }

    @Override
    public void watch(Consumer<String> changedRequest) {
        matching.journal().watch(changedRequest);
    }

    @Override
    public void watchServers(Consumer<String> changedServer) {
        matching.journal().watchServers(changedServer);
    }

    @Override
    public boolean isOpen() {
        return opened && !closed;
    }

    @Override
    public void save(PageStore store) {
        if (opened) {
            PageWriter header = new PageWriter(96);
            write(store, header);
            header.finishHeader(store, isOpen());
        }
    }

    void write(PageStore store, PageWriter header) {
        header.number(seq);
        SettingsFormat.write(planner().settings(), header);
        header.text(planner().policy().label());
        header.number(matching.frontRank());
        header.number(matching.departures());
        matching.servers().save(store, header);
        matching.requests().save(store, header);
        dispatcher.savePlanner(store, header);
        header.number(generation);
        acceptedPins.save(store, header);
        header.number(matching.clock());
        header.number(matching.orders());
        header.flag(isFromOlderFormat);
        header.flag(handOver != null);
        if (handOver != null) {
            header.text(handOver.from().label());
            header.optionalNumber(handOver.step());
            header.optionalText(handOver.reason());
        }
    }

    void read(PageStore store, PageReader header) {
        opened = true;
        seq = header.number();
        dispatcher.start(SettingsFormat.read(header), Policy.of(header.text()));
        matching.setFrontRank(header.number());
        matching.addDepartures(header.number());
        matching.servers().load(store, header);
        matching.requests().load(store, header);
        planner().load(store, header);
        generation = header.version() == 1 ? 0 : header.number();
        if (header.version() >= 3) {
            acceptedPins.load(store, header);
        }
        if (header.version() >= 4) {
            matching.setClock(header.number());
            matching.setOrders(header.number());
        }
        isFromOlderFormat = header.version() < 5 || header.flag();
        if (header.version() >= 5 && header.flag()) {
            handOver =
                    new Inspection.HandOver(Policy.of(header.text()), header.optionalNumber(), header.optionalText());
        }
        dispatcher.reindex();
    }

    @Override
    public long heapBytes() {
        return HeapEstimate.now(matching, planner()) + acceptedPins.heapBytes();
    }

    @Override
    public int waiting() {
        return planner().waiting();
    }

    /** Returns the total distance now, in the user's units. */
    public double cost() {
        return toUnits(planner().cost());
    }

    /** Returns the least possible total distance now. */
    public double optimum() {
        return toUnits(planner().optimum());
    }

    @Override
    public double lastCost() {
        return toUnits(planner().lastCost());
    }

    @Override
    public double lastOptimum() {
        return toUnits(planner().lastOptimum());
    }

    /** Returns the time of its latest step, in epoch milliseconds. */
    public long clock() {
        return matching.clock();
    }

    private double toUnits(ExactSum ticks) {
        Resolution resolution = planner().resolution();
        return ticks.fitsLong()
                ? resolution.toUnits(ticks.longValue())
                : resolution.toExactUnits(ticks.bigValue()).doubleValue();
    }
}
