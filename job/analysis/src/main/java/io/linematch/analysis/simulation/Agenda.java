package io.linematch.analysis.simulation;

import java.util.Comparator;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.function.Consumer;

/** What is to happen in a simulation. Tasks of one moment come in the order in which they were planned, so every run is the same. */
final class Agenda {
    private record Task(long time, long order, Runnable action) {}

    private final Queue<Task> tasks =
            new PriorityQueue<>(Comparator.comparingLong(Task::time).thenComparingLong(Task::order));
    private long planned;
    private long now = Long.MIN_VALUE;

    long now() {
        return now;
    }

    boolean isEmpty() {
        return tasks.isEmpty();
    }

    void at(long time, Runnable action) {
        tasks.add(new Task(Math.max(now, time), planned++, action));
    }

    /** The task is dropped if the crew has turned to something else by then. */
    void at(long time, SimulatedCrew crew, Consumer<SimulatedCrew> action) {
        long plan = crew.plan;
        at(time, () -> {
            if (crew.plan == plan) {
                action.accept(crew);
            }
        });
    }

    void doNext() {
        Task task = tasks.remove();
        now = task.time;
        task.action.run();
    }

    /** Does all that is planned up to a time, and moves on to it. */
    void doUntil(long time) {
        while (!tasks.isEmpty() && tasks.element().time <= time) {
            doNext();
        }
        now = time;
    }
}
