package io.linematch.matcher.internal.rules;

import io.linematch.matcher.Event;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.internal.model.Servers;
import io.linematch.matcher.internal.store.NumberedIds;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.pages.Section;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.SlotTimes;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** When each of a line's slots closes and retires, across all its regions. Empty unless positions are times. */
public final class Slots {
    private final NumberedIds closings = new NumberedIds(Section.SLOT_CLOSINGS);
    private final NumberedIds ends = new NumberedIds(Section.SLOT_ENDS);

    /** Notes a command that has been applied, and the event that caused it, if one did. */
    public void follow(Command command, @Nullable Event cause, LineSettings settings, Servers servers) {
        if (command instanceof Command.Retire retire) {
            closings.remove(retire.id());
            ends.remove(retire.id());
        } else if (command instanceof Command.Configure) {
            SlotTimes times = new SlotTimes(settings);
            Arrays.stream(servers.rows()).forEach(server -> watch(servers, server, times, command.time()));
        } else if (cause != null && cause.type().isAboutServer()) {
            watch(servers, servers.find(cause.id()), new SlotTimes(settings), command.time());
            Long retireAt = cause.retireAt();
            if (retireAt != null) {
                ends.put(cause.id(), retireAt);
            }
        }
    }

    /** A slot that is due at once has been closed by its region, in the same step. */
    private void watch(Servers servers, int server, SlotTimes times, long clock) {
        if (times.isClosed(servers.position(server), clock)) {
            closings.remove(servers.id(server));
        } else {
            closings.put(servers.id(server), times.closing(servers.position(server)));
        }
    }

    /** Returns, and forgets, the slots that close up to a time, the earliest first. */
    public List<String> takeClosing(long time) {
        List<String> due = new ArrayList<>(0);
        while (!closings.isEmpty() && closings.first().number() <= time) {
            due.add(closings.first().id());
            closings.remove(closings.first().id());
        }
        return due;
    }

    /** Returns the first slot to retire, if that is up to a time. */
    public NumberedIds.@Nullable Entry firstEnding(long time) {
        return !ends.isEmpty() && ends.first().number() <= time ? ends.first() : null;
    }

    @Nullable
    Long retireAt(String slot) {
        return ends.get(slot);
    }

    /** Returns when the next closes or retires, or {@code Long.MAX_VALUE}. */
    public long first() {
        return Math.min(
                closings.isEmpty() ? Long.MAX_VALUE : closings.first().number(),
                ends.isEmpty() ? Long.MAX_VALUE : ends.first().number());
    }

    public void clear() {
        closings.clear();
        ends.clear();
    }

    public void save(PageStore store, PageWriter header) {
        closings.save(store, header);
        ends.save(store, header);
    }

    public void load(PageStore store, PageReader header) {
        closings.load(store, header);
        ends.load(store, header);
    }

    public long heapBytes() {
        return closings.heapBytes() + ends.heapBytes();
    }
}
