package io.linematch.pipeline.write;

import java.time.Duration;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.TransactionDescription;
import org.apache.kafka.clients.admin.TransactionState;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Tells why Kafka has refused a commit. A restore commits the transactions of its checkpoint again, and where one was
 * committed before and its id has been used since, that is refused too, with nothing lost.
 */
record AbortCheck(Properties client) {
    private static final Logger LOG = LoggerFactory.getLogger(AbortCheck.class);
    private static final int PATIENCE_SECONDS = 30;

    /** Returns whether the output of a transaction that could not be committed may be gone. */
    boolean mayBeLost(KafkaCommittable refused) {
        if (refused.getProducer().isPresent()) {
            return true;
        }
        Admin admin = Admin.create(client);
        try {
            TransactionDescription now = admin.describeTransactions(List.of(refused.getTransactionalId()))
                    .description(refused.getTransactionalId())
                    .get(PATIENCE_SECONDS, TimeUnit.SECONDS);
            // Kafka raises the epoch by one as it aborts. An id is used again only after its commit, which takes more.
            return now.producerId() == refused.getProducerId()
                    && now.producerEpoch() <= refused.getEpoch() + 1
                    && (now.state() == TransactionState.COMPLETE_ABORT
                            || now.state() == TransactionState.PREPARE_ABORT);
        } catch (ExecutionException | java.util.concurrent.TimeoutException e) {
            LOG.warn(
                    "Kafka does not say what became of the transaction {}: {}",
                    refused.getTransactionalId(),
                    e.toString());
            return true;
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            return true;
        } finally {
            admin.close(Duration.ZERO);
        }
    }
}
