package io.linematch.matcher.internal.rules;

import io.linematch.matcher.Event;
import io.linematch.matcher.internal.store.NumberedIds;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.pages.Section;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code releaseAt} and {@code giveUpAt} of each request that has one, across all its regions. */
public final class Deadlines {
    /** A deadline that has come. */
    public record Due(String id, boolean givesUp) {}

    private final NumberedIds releases = new NumberedIds(Section.EXPIRIES);
    private final NumberedIds giveUps = new NumberedIds(Section.GIVE_UPS);

    @Nullable
    Long releaseAt(String request) {
        return releases.get(request);
    }

    @Nullable
    Long giveUpAt(String request) {
        return giveUps.get(request);
    }

    boolean hasReleases() {
        return !releases.isEmpty();
    }

    /** Notes an event that has been accepted. */
    public void follow(Event event) {
        if (event.type() == Event.Type.RELEASE) {
            forget(event.id());
        } else if (event.type() == Event.Type.REQUEST || event.type() == Event.Type.UPDATE_REQUEST) {
            putIfGiven(releases, event.id(), event.releaseAt());
            putIfGiven(giveUps, event.id(), event.giveUpAt());
        }
    }

    public void forget(String request) {
        releases.remove(request);
        giveUps.remove(request);
    }

    /** Returns, and forgets, the deadlines up to a time: by their time, and then by id. */
    public List<Due> takeUpTo(long time) {
        if (!isDue(releases, time) && !isDue(giveUps, time)) {
            return List.of();
        }
        List<Due> due = new ArrayList<>();
        while (isDue(releases, time) || isDue(giveUps, time)) {
            boolean givesUp =
                    releases.isEmpty() || (!giveUps.isEmpty() && giveUps.first().compareTo(releases.first()) < 0);
            NumberedIds source = givesUp ? giveUps : releases;
            due.add(new Due(source.first().id(), givesUp));
            source.remove(source.first().id());
        }
        return due;
    }

    /** Returns the earliest deadline, or {@code Long.MAX_VALUE}. */
    public long first() {
        return Math.min(
                releases.isEmpty() ? Long.MAX_VALUE : releases.first().number(),
                giveUps.isEmpty() ? Long.MAX_VALUE : giveUps.first().number());
    }

    public void clear() {
        releases.clear();
        giveUps.clear();
    }

    public void save(PageStore store, PageWriter header) {
        releases.save(store, header);
        giveUps.save(store, header);
    }

    public void load(PageStore store, PageReader header) {
        releases.load(store, header);
        if (header.version() >= 3) {
            giveUps.load(store, header);
        }
    }

    public long heapBytes() {
        return releases.heapBytes() + giveUps.heapBytes();
    }

    private static boolean isDue(NumberedIds deadlines, long time) {
        return !deadlines.isEmpty() && deadlines.first().number() <= time;
    }

    private static void putIfGiven(NumberedIds deadlines, String request, @Nullable Long time) {
        if (time != null) {
            deadlines.put(request, time);
        }
    }
}
