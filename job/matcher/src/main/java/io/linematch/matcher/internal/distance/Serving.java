package io.linematch.matcher.internal.distance;

import io.linematch.matcher.internal.collect.SelfCheck;
import io.linematch.matcher.internal.model.Matching;
import io.linematch.matcher.internal.model.Reason;
import io.linematch.matcher.internal.model.Requests;
import io.linematch.matcher.internal.model.RowSet;
import io.linematch.matcher.internal.model.Servers;
import io.linematch.matcher.internal.policy.ActivePolicy;
import io.linematch.matcher.internal.queue.WaitingQueue;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Setting;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sees that nobody waits beside a free server, or behind a lower priority. The {@link WaitingQueue} says who gets a place,
 * {@link MakingWay} who gives one up, and the policy which server a request gets.
 */
final class Serving implements Matching.Listener, Places {
    /** What the queue and making way are built on. */
    private static final List<Setting<?>> SETTINGS =
            List.of(Setting.QUEUE_ORDER, Setting.WAIT_WEIGHT, Setting.DIVERT_SAVING, Setting.MAX_DISTANCE);

    private final Matching matching;
    private final Servers servers;
    private final Requests requests;
    private final ActivePolicy policy;
    private WaitingQueue queue;
    private MakingWay makingWay;
    private boolean hasPriorities;
    private final RowSet changedEdges = new RowSet();
    private final Edges edges;
    private NextServed next;
    private long reach;

    Serving(Matching matching, ActivePolicy policy, Edges edges) {
        this.matching = matching;
        this.policy = policy;
        this.edges = edges;
        servers = matching.servers();
        requests = matching.requests();
        reindex();
    }

    int waiting() {
        return queue.size();
    }

    boolean takePassedNearer() {
        return next.takePassedNearer();
    }

    @Override
    public boolean hasPriorities() {
        return hasPriorities;
    }

    @Override
    public int freeServerFor(long position) {
        int server = matching.hasFreePlace() ? policy.strategy().nearestFree(position) : -1;
        return server < 0 || Math.abs(servers.position(server) - position) > reach ? -1 : server;
    }

    /** Gives a new request a free server, or another's that it gains enough from, or else a place in the queue. */
    void arrive(int request) {
        if (matching.hasFreePlace()
                && (reach >= LineSettings.LONGEST_LINE || freeServerFor(requests.position(request)) >= 0)) {
            edges.assign(request);
            return;
        }
        int diverted = queue.followsEdges() && victimOf(request) < 0 ? divertedBy(request) : -1;
        if (diverted >= 0) {
            vacate(diverted, Reason.DIVERTED);
            edges.assign(request);
        }
        enqueue(diverted >= 0 ? diverted : request);
    }

    /** Adds a request to the queue at its rank. */
    void enqueue(int request) {
        if (!requests.isLeaving(request)) {
            queue.add(request);
            next.waits(request);
        }
    }

    /** Takes requests off their server, and puts each ahead of all who wait at its priority. The caller tells the policy about the server. */
    void sendToFront(int[] displaced, Reason reason) {
        for (int request : displaced) {
            edges.withdraw(request, reason);
            matching.setFrontRank(matching.frontRank() - 1);
            requests.lendRank(request, matching.frontRank());
            enqueue(request);
        }
    }

    /** The same for as many of a server's requests as must make way. */
    void displace(int server, int count) {
        if (count > 0) {
            sendToFront(makingWay.weakestOn(server, count), Reason.DISPLACED);
        }
    }

    /** Takes a request off its server or out of the queue, and offers the place to others. */
    void vacate(int request, @Nullable Reason reason) {
        int server = requests.server(request);
        if (server < 0) {
            dequeue(request);
            return;
        }
        edges.withdraw(request, reason);
        edges.placeFreed(server);
    }

    void setPriority(int request, int priority) {
        hasPriorities |= priority != 0;
        matching.setPriority(request, priority);
    }

    /** Serves whoever can be, and returns whether anyone was. */
    boolean serve() {
        boolean served = false;
        for (int request = next.find(); request >= 0; request = next.find()) {
            dequeue(request);
            requests.restoreRank(request);
            edges.assign(request);
            served = true;
        }
        return served;
    }

    /** The same once repairs have been made. Those matter only with a reach. */
    boolean serveAgain() {
        return next.followsRepairs() && serve();
    }

    private int divertedBy(int arrival) {
        catchUp();
        return queue.divertedBy(arrival);
    }

    @Override
    public boolean preemptFor(int waiting) {
        int victim = victimOf(waiting);
        if (victim >= 0) {
            policy.goLive();
            vacate(victim, Reason.PREEMPTED);
            enqueue(victim);
        }
        return victim >= 0;
    }

    private int victimOf(int waiting) {
        if (!hasPriorities) {
            return -1;
        }
        catchUp();
        matching.listen(this);
        return makingWay.victimOf(waiting);
    }

    private void dequeue(int request) {
        queue.remove(request);
        next.stopsWaiting(request);
    }

    @Override
    public void requestChanged(int request) {
        changedEdges.add(request);
        next.requestChanged(request);
    }

    @Override
    public void serverChanged(int server) {
        next.serverChanged(server);
    }

    /** Brings the indexes of edges up to date. A step must end with this. */
    void catchUp() {
        for (int request = changedEdges.take(); request >= 0; request = changedEdges.take()) {
            makingWay.update(request);
            queue.edgeChanged(request);
        }
    }

    /** Follows the policy's settings, which have just replaced these. */
    void configure(LineSettings before) {
        if (SETTINGS.stream()
                .allMatch(
                        setting -> before.get(setting).equals(policy.settings().get(setting)))) {
            return;
        }
        restart();
    }

    /** Looks at everyone who waits afresh. */
    void restart() {
        reindex();
        for (int request : requests.rows()) {
            if (requests.server(request) < 0) {
                next.waits(request);
            }
        }
    }

    /** Call it between steps. */
    void reindex() {
        LineSettings settings = policy.settings();
        queue = WaitingQueue.of(settings, matching);
        makingWay = new MakingWay(matching, settings);
        hasPriorities = Arrays.stream(requests.rows()).anyMatch(request -> requests.priority(request) != 0);
        reach = settings.reach();
        next = settings.uses(Setting.MAX_DISTANCE)
                ? new NextInReach(matching, queue, this)
                : new NextAnywhere(matching, queue, this);
        matching.listen(next.followsRepairs() || queue.followsEdges() ? this : null);
    }

    long heapBytes() {
        return queue.heapBytes() + makingWay.heapBytes();
    }

    void selfCheck() {
        queue.checkAgainst(WaitingQueue.of(policy.settings(), matching));
        makingWay.selfCheck();
        for (int server : servers.rows()) {
            SelfCheck.that(
                    !servers.isFree(server) || queue.nextFor(servers.position(server)) < 0,
                    "a request waits beside a free server");
        }
    }
}
