package io.linematch.matcher.internal.model;

import it.unimi.dsi.fastutil.ints.Int2IntOpenHashMap;
import it.unimi.dsi.fastutil.ints.IntArrayList;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The requests that the current step has touched, each with where it started. */
public final class Journal {
    /** One touched request. The ids are copied because the rows may be gone by the step's end. */
    public static final class Entry {
        public final int request;
        public final String id;
        public final int fromServer;
        public final @Nullable String from;
        public @Nullable Reason reason;
        public boolean released;

        private Entry(int request, String id, int fromServer, @Nullable String from) {
            this.request = request;
            this.id = id;
            this.fromServer = fromServer;
            this.from = from;
        }
    }

    private static final Comparator<Entry> BY_ROW = Comparator.comparingInt(entry -> entry.request);

    private final Servers servers;
    private final Requests requests;
    private List<Entry> entries = new ArrayList<>();
    private boolean hasSubject;
    private @Nullable Consumer<String> watcher;
    private Consumer<String> serverWatcher = id -> {};
    private final IntArrayList retired = new IntArrayList(0);

    Journal(Servers servers, Requests requests) {
        this.servers = servers;
        this.requests = requests;
    }

    /** Asks to be told the id of each request that changes, whether or not a step reports it. */
    public void watch(Consumer<String> changedRequest) {
        watcher = changedRequest;
    }

    /** Asks to be told the id of each server that comes, changes, leaves, or gains or loses a request. */
    public void watchServers(Consumer<String> changedServer) {
        serverWatcher = changedServer;
    }

    public void noteServerChange(String id) {
        serverWatcher.accept(id);
    }

    /** Notes that a server leaves. Its row stays until the step has been reported. */
    public void retire(int server) {
        retired.add(server);
        noteServerChange(servers.id(server));
    }

    /** Returns the servers that have left in this step. The caller clears it. */
    public IntArrayList retired() {
        return retired;
    }

    /** Notes a change that leaves a request on its server, and so is not reported. */
    public void noteSilentChange(int request) {
        if (watcher != null) {
            watcher.accept(requests.id(request));
        }
    }

    /** Notes that the request which the event names is about to change. It must be the step's first. */
    public Entry touchSubject(int request, @Nullable Reason reason) {
        hasSubject = true;
        touch(request, reason);
        return entries.get(0);
    }

    /** Notes that a request is about to leave with its server. */
    public void touchLeaver(int request, Reason reason) {
        touch(request, reason);
        entries.get(requests.touch(request)).released = true;
    }

    /** Notes that a request is about to change. Its first reason stands, unless it is preempted after a repair. */
    public void touch(int request, @Nullable Reason reason) {
        if (!isTouched(request)) {
            noteSilentChange(request);
            int server = requests.server(request);
            requests.setTouch(request, entries.size());
            entries.add(new Entry(request, requests.id(request), server, server < 0 ? null : servers.id(server)));
        }
        Entry entry = entries.get(requests.touch(request));
        if (entry.reason == null || (entry.reason == Reason.REPAIR && reason == Reason.PREEMPTED)) {
            entry.reason = reason;
        }
    }

    private boolean isTouched(int request) {
        return requests.touch(request) >= 0;
    }

    /** Returns whether a request is on another server than when the step began, so that moving it again costs no move. */
    public boolean hasMoved(int request) {
        return isTouched(request) && entries.get(requests.touch(request)).fromServer != requests.server(request);
    }

    /** Returns the step's entries so far, whether or not they are net changes. */
    public List<Entry> entries() {
        return entries;
    }

    /** Returns whether, as things stand, an entry will be reported with the reason {@code repair} or {@code diverted}. */
    public boolean isChosenMove(Entry entry) {
        return (entry.reason == Reason.REPAIR || entry.reason == Reason.DIVERTED)
                && entry.from != null
                && entry.fromServer != requests.server(entry.request);
    }

    /** Returns how many requests the step will report as repaired, as things stand. */
    public int repairs() {
        int count = 0;
        for (Entry entry : entries) {
            count += isRepair(entry) ? 1 : 0;
        }
        return count;
    }

    private boolean isRepair(Entry entry) {
        return entry.reason == Reason.REPAIR && isChosenMove(entry);
    }

    /** Returns by how many the step's repairs would rise if the policy put a request on another server: 1, 0 or -1. */
    public int repairsAddedBy(int request, int server) {
        if (!isTouched(request)) {
            return 1;
        }
        Entry entry = entries.get(requests.touch(request));
        if (entry.from == null || entry.reason != Reason.REPAIR) {
            return 0;
        }
        return (server != entry.fromServer ? 1 : 0) - (hasMoved(request) ? 1 : 0);
    }

    /**
     * Ends the step, and returns its net changes. The event's own request, if any, comes first; the rest come by row, because the order in which a
     * policy reaches them can depend on indexes that a restore rebuilds.
     */
    public List<Entry> drain() {
        if (entries.isEmpty()) {
            return List.of();
        }
        passOnDisplacements();
        List<Entry> drained = entries;
        entries = new ArrayList<>(4);
        if (drained.size() > 1) {
            drained.subList(hasSubject ? 1 : 0, drained.size()).sort(BY_ROW);
        }
        Entry subject = hasSubject && drained.get(0).from == null ? drained.get(0) : null;
        int kept = 0;
        for (Entry entry : drained) {
            requests.setTouch(entry.request, -1);
            int server = requests.server(entry.request);
            if (server != entry.fromServer || entry == subject) {
                drained.set(kept++, entry);
            }
        }
        drained.subList(kept, drained.size()).clear();
        hasSubject = false;
        return drained;
    }

    /** If repairs have brought a displaced request back, then another has made way in its place, and that was no choice. */
    private void passOnDisplacements() {
        Int2IntOpenHashMap returned = null;
        for (Entry entry : entries) {
            if (entry.reason == Reason.DISPLACED && !hasMoved(entry.request)) {
                returned = returned != null ? returned : new Int2IntOpenHashMap();
                returned.addTo(entry.fromServer, 1);
            }
        }
        if (returned == null) {
            return;
        }
        for (Entry entry : entries.stream().sorted(BY_ROW).toList()) {
            if (isRepair(entry) && !requests.isOutOfMoves(entry.request) && returned.addTo(entry.fromServer, -1) > 0) {
                entry.reason = Reason.DISPLACED;
            }
        }
    }
}
