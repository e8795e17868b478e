package io.linematch.pipeline.write;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Collection;
import java.util.List;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.mocks.MockCommitRequest;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.metrics.Counter;
import org.apache.kafka.common.errors.ProducerFencedException;
import org.junit.jupiter.api.Test;

class CountingCommitterTest {
    /** The stand-in answers as the connector's committer does: a fenced producer is a failure with a known reason. */
    @Test
    void aRefusedCommitIsCountedAndOneThatIsTriedAgainStaysOpen() throws Exception {
        Committer<KafkaCommittable> kafka = new Committer<>() {
            @Override
            public void commit(Collection<CommitRequest<KafkaCommittable>> requests) {
                for (CommitRequest<KafkaCommittable> request : requests) {
                    switch (request.getCommittable().getTransactionalId()) {
                        case "fenced" -> request.signalFailedWithKnownReason(new ProducerFencedException("timed out"));
                        case "busy" -> request.retryLater();
                        default -> {}
                    }
                }
            }

            @Override
            public void close() {}
        };
        Counter refused = new org.apache.flink.metrics.SimpleCounter();
        OpenTransactions open = new OpenTransactions();
        for (String id : List.of("fine", "fenced", "busy")) {
            KafkaCommittable transaction = new KafkaCommittable(1, (short) 0, id, null);
            open.wrote();
            open.prepared(List.of(transaction));
            new CountingCommitter(kafka, open, refused, any -> true)
                    .commit(List.of(new MockCommitRequest<>(transaction)));
            assertThat(open.ageOfOldest().isZero()).as(id).isEqualTo(!id.equals("busy"));
        }
        assertThat(refused.getCount()).isOne();
    }
}
