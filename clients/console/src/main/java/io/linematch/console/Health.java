package io.linematch.console;

import io.linematch.events.Intake;
import io.linematch.schemas.Receipt;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;

/** Whether Kafka and the job answer. A quiet job shows no sign of life, so it is asked, but only while someone looks. */
final class Health {
    private static final long ASK_EVERY_MILLIS = 4000;
    private static final long ANSWER_MILLIS = 4000;

    /** The picture is of committed output, so a job that answers but takes no checkpoints is lost too. */
    private static final long COMMIT_MILLIS = 25_000;

    /** One kind of question, which is open from when it is first asked until any is answered. */
    private final class Probe {
        private final boolean committed;
        private long askedAt;
        private long openSince;

        Probe(boolean committed) {
            this.committed = committed;
        }

        @SuppressWarnings("FutureReturnValueIgnored") // The stage only notes the answer.
        synchronized void ask(long now) {
            if (now - askedAt < ASK_EVERY_MILLIS) {
                return;
            }
            // After a time in which nobody looked, an old silence says nothing.
            openSince = openSince == 0 || now - askedAt > 2 * Answers.PATIENCE.toMillis() ? now : openSince;
            askedAt = now;
            CompletableFuture.supplyAsync(
                            () -> answers.ask(
                                    List.of(answers.question(Intake.ownTick(Intake.PROBE_LINE, now))), committed),
                            senders)
                    .thenCompose(asked -> asked.get(0).answer)
                    .thenAccept(this::answered);
        }

        private synchronized void answered(Receipt receipt) {
            if (!receipt.getStatus().equals(Answers.PENDING)
                    && !receipt.getStatus().equals(Answers.UNAVAILABLE)) {
                openSince = 0;
            }
        }

        synchronized boolean isOverdue(long now, long patience) {
            return openSince != 0 && now - openSince > patience && now - askedAt <= 2 * Answers.PATIENCE.toMillis();
        }
    }

    private final List<Tail> tails;
    private final Answers answers;
    private final Executor senders;
    private final Probe answering = new Probe(false);
    private final Probe committing = new Probe(true);

    Health(List<Tail> tails, Answers answers, Executor senders) {
        this.tails = tails;
        this.answers = answers;
        this.senders = senders;
    }

    boolean hasKafka() {
        return tails.stream().allMatch(Tail::isConnected);
    }

    long unreadable() {
        return tails.stream().mapToLong(Tail::unreadable).sum();
    }

    /** Asks the job if that is due, and returns whether it has answered in time so far. */
    boolean hasJob() {
        long now = System.currentTimeMillis();
        answering.ask(now);
        committing.ask(now);
        return !answering.isOverdue(now, ANSWER_MILLIS) && !committing.isOverdue(now, COMMIT_MILLIS);
    }
}
