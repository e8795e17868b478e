package io.linematch.pipeline.write;

import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import org.apache.flink.api.connector.sink2.InitContext;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;

/**
 * One sink subtask's transactions that have records and are not yet committed, each with the moment of its first
 * record, which is when Kafka starts its timeout. The connector keeps a subtask's writer and committer in one process.
 */
final class OpenTransactions {
    private static final Map<List<Object>, OpenTransactions> BY_SUBTASK = new ConcurrentHashMap<>();

    private final Map<String, Long> awaitingCommit = new ConcurrentHashMap<>();
    private boolean writing;
    private long writingSince;

    static OpenTransactions of(InitContext subtask, String sink) {
        return BY_SUBTASK.computeIfAbsent(
                List.of(
                        subtask.getJobInfo().getJobId(),
                        sink,
                        subtask.getTaskInfo().getIndexOfThisSubtask(),
                        subtask.getTaskInfo().getAttemptNumber()),
                key -> new OpenTransactions());
    }

    void wrote() {
        if (!writing) {
            writing = true;
            writingSince = System.nanoTime();
        }
    }

    /** A checkpoint's barrier has ended the transaction that was being written. */
    void prepared(Collection<KafkaCommittable> transactions) {
        if (writing) {
            transactions.forEach(each -> awaitingCommit.put(each.getTransactionalId(), writingSince));
        }
        writing = false;
    }

    void ended(KafkaCommittable transaction) {
        awaitingCommit.remove(transaction.getTransactionalId());
    }

    Duration ageOfOldest() {
        long now = System.nanoTime();
        long oldest = writing ? now - writingSince : 0;
        for (long since : awaitingCommit.values()) {
            oldest = Math.max(oldest, now - since);
        }
        return Duration.ofNanos(oldest);
    }

    void close() {
        BY_SUBTASK.values().remove(this);
    }
}
