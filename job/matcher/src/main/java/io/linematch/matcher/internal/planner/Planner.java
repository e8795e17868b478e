package io.linematch.matcher.internal.planner;

import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.internal.collect.ExactSum;
import io.linematch.matcher.internal.model.Journal;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.policy.PaperState;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.internal.strategy.Notice;
import io.linematch.matcher.output.CallStatus;
import io.linematch.matcher.output.CrewStatus;
import io.linematch.matcher.output.Output;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Resolution;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Decides, in one region, who waits and who goes where, and knows the optimum. Servers and requests are rows of the
 * region's {@link io.linematch.matcher.internal.model.Matching}, where the planner also records what it decides.
 *
 * <p>A step is {@link #beginStep}, the event's own change, {@link #plan}, {@link #finishStep} and {@link #report}.
 */
public interface Planner {
    /** What a request that came now would meet, in ticks. */
    record Offer(
            int server,
            long distance,
            long optimumRise,
            @Nullable Long eta) {}

    /** Returns the settings, whose policy is the one in force only until a hand-over. */
    LineSettings settings();

    Resolution resolution();

    /** Returns the policy in force. */
    Policy policy();

    /** The region's clock has just been set to the command's time. */
    void beginStep(Command command, long clockBefore);

    /** Takes new settings. Their policy takes over only if {@code setsPolicy}. */
    void configure(LineSettings settings, boolean setsPolicy);

    /** A server is about to get its row. */
    void serverComing();

    void serverCame(int server, Command.AddServer command);

    void updateServer(int server, Command.UpdateServer command);

    /** A server leaves with this step. */
    void retire(int server);

    void requestCame(int request, Command.AddRequest command);

    void updateRequest(int request, Command.UpdateRequest command);

    /** A request that waits is about to be released, and has no more claim to a server. */
    void stopWaiting(int request);

    /** A request leaves with this step, for a reason or else by an event. */
    void release(int request, @Nullable Reason reason);

    /** Pins a request on a server, which has a place that is not pinned. */
    void pin(int request, int server, Command.Pin command);

    /** Lets a request move again, if it may not. */
    void unpin(int request);

    /** A slot's time has come. Only a line whose positions are times gets this. */
    default void closeSlot(int server) {}

    /** A crew will not take a call, now or later. Only a fleet gets this. */
    default void decline(int request, int server) {}

    /** A crew, which can get there, is sent to a call and keeps it. Only a fleet gets this. */
    default void assign(int request, int server) {}

    /** Returns when something will change though no event comes, or {@code Long.MAX_VALUE}. */
    default long nextTick() {
        return Long.MAX_VALUE;
    }

    /** Returns whether the passing of time alone may change what it would say. */
    default boolean followsTime() {
        return false;
    }

    /** Returns the requests that have had to wait after their {@code giveUpAt}, the earliest first. */
    default List<String> overdue() {
        return List.of();
    }

    /** Returns what a server is doing, or null if it is no crew. */
    default @Nullable CrewStatus crew(int server) {
        return null;
    }

    /** The same for a request. */
    default @Nullable CallStatus call(int request) {
        return null;
    }

    /** Serves those who wait and makes any moves, once the event's own change is made. */
    void plan(long step);

    /** Returns why a request has no server. */
    Reason whyWaiting(int request);

    /** Is told the step's net changes. */
    void finishStep(List<Journal.Entry> changes, long step);

    /** Tells what the step's changes do not. */
    void report(Output output);

    /** Returns any warning about the step that has just ended. Asked once, and only if the step has output. */
    @Nullable
    Notice takeNotice();

    /** Returns whether a limit has left the cost above the policy's bound. */
    boolean isOverBound();

    int waiting();

    /** Returns where a server is now. */
    long serverPosition(int server);

    /** Returns how far an assigned request's server is from it now. */
    long distance(int request);

    ExactSum cost();

    ExactSum optimum();

    /** Returns the cost as it last worked it out. That takes no time, and changes only in a step. */
    default ExactSum lastCost() {
        return cost();
    }

    /** The same for the optimum. */
    default ExactSum lastOptimum() {
        return optimum();
    }

    /** Returns null unless the policy is one of the paper's. */
    default @Nullable PaperState paperState() {
        return null;
    }

    /** Returns null if no server in reach has room. */
    @Nullable
    Offer quote(long position, Event request);

    /** Writes what it stores beside the servers and requests. */
    void save(PageStore store, PageWriter header);

    void load(PageStore store, PageReader header);

    /** Its region closes, or another planner takes over. It forgets what it stores, so that the next save deletes its pages. */
    void clear();

    /** Derives everything else from the facts, after a load or after rows have been renumbered. */
    void reindex();

    /** Compares its indexes with what the facts give. */
    void selfCheck();

    /** Returns the heap that it holds, beside the region's tables. */
    long heapBytes();

    /** Returns the part of that which does not follow from the number of servers and requests. */
    long queueBytes();
}
