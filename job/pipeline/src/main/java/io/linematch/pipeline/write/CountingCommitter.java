package io.linematch.pipeline.write;

import java.io.IOException;
import java.util.Collection;
import java.util.List;
import java.util.function.Predicate;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.metrics.Counter;

/** Kafka's committer, which only logs a commit that Kafka refuses. This counts those whose output may be lost. */
record CountingCommitter(
        Committer<KafkaCommittable> committer,
        OpenTransactions transactions,
        Counter lost,
        Predicate<KafkaCommittable> mayBeLost)
        implements Committer<KafkaCommittable> {
    @Override
    public void commit(Collection<CommitRequest<KafkaCommittable>> requests) throws IOException, InterruptedException {
        for (CommitRequest<KafkaCommittable> request : requests) {
            Attempt attempt = new Attempt(request, () -> lost.inc(mayBeLost.test(request.getCommittable()) ? 1 : 0));
            committer.commit(List.of(attempt));
            if (!attempt.isRetried) {
                transactions.ended(request.getCommittable());
            }
        }
    }

    @Override
    public void close() throws Exception {
        transactions.close();
        committer.close();
    }

    private static final class Attempt implements CommitRequest<KafkaCommittable> {
        private final CommitRequest<KafkaCommittable> request;
        private final Runnable refused;
        private boolean isRetried;

        Attempt(CommitRequest<KafkaCommittable> request, Runnable refused) {
            this.request = request;
            this.refused = refused;
        }

        @Override
        public KafkaCommittable getCommittable() {
            return request.getCommittable();
        }

        @Override
        public int getNumberOfRetries() {
            return request.getNumberOfRetries();
        }

        @Override
        public void signalFailedWithKnownReason(Throwable cause) {
            refused.run();
            request.signalFailedWithKnownReason(cause);
        }

        @Override
        public void signalFailedWithUnknownReason(Throwable cause) {
            refused.run();
            request.signalFailedWithUnknownReason(cause);
        }

        @Override
        public void retryLater() {
            isRetried = true;
            request.retryLater();
        }

        @Override
        public void updateAndRetryLater(KafkaCommittable updated) {
            isRetried = true;
            request.updateAndRetryLater(updated);
        }

        @Override
        public void signalAlreadyCommitted() {
            request.signalAlreadyCommitted();
        }
    }
}
