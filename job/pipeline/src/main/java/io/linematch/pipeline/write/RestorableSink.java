package io.linematch.pipeline.write;

import java.io.IOException;
import java.time.Duration;
import java.util.Collection;
import java.util.List;
import java.util.Properties;
import java.util.regex.Pattern;
import org.apache.flink.api.connector.sink2.Committer;
import org.apache.flink.api.connector.sink2.CommitterInitContext;
import org.apache.flink.api.connector.sink2.WriterInitContext;
import org.apache.flink.connector.kafka.sink.KafkaCommittable;
import org.apache.flink.connector.kafka.sink.KafkaSink;
import org.apache.flink.connector.kafka.sink.KafkaWriterState;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink;
import org.apache.flink.connector.kafka.sink.TwoPhaseCommittingStatefulSink.PrecommittingStatefulSinkWriter;
import org.apache.flink.connector.kafka.sink.internal.FlinkKafkaInternalProducer;
import org.apache.flink.connector.kafka.sink.internal.KafkaCommitter;
import org.apache.flink.core.io.SimpleVersionedSerializer;
import org.apache.flink.streaming.api.connector.sink2.CommittableMessage;
import org.apache.flink.streaming.api.connector.sink2.SupportsPostCommitTopology;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.lineage.LineageVertex;
import org.apache.flink.streaming.api.lineage.LineageVertexProvider;
import org.apache.flink.util.ExceptionUtils;
import org.apache.kafka.common.KafkaException;
import org.apache.kafka.common.errors.InvalidPidMappingException;
import org.apache.kafka.common.errors.ProducerFencedException;

/**
 * Kafka's exactly-once sink, except that state of any age restores, and that no transaction is lost unseen.
 *
 * <p>A savepoint taken under traffic holds transactions that were about to be committed, and a restore commits them
 * again. Once the broker has forgotten the transactional id, or has given it a new producer id, it answers that the two do
 * not belong together, and the connector fails on every restart. Such a transaction ended long ago, exactly like one whose
 * producer is fenced, which the connector passes over.
 */
final class RestorableSink<T>
        implements TwoPhaseCommittingStatefulSink<T, KafkaWriterState, KafkaCommittable>,
                SupportsPostCommitTopology<KafkaCommittable>,
                LineageVertexProvider {
    private static final long serialVersionUID = 1;

    private final KafkaSink<T> kafka;
    private final Properties properties;
    private final String transactionalIdPrefix;

    private final Duration longestOpen;

    RestorableSink(KafkaSink<T> kafka, Properties properties, String transactionalIdPrefix, Duration longestOpen) {
        this.longestOpen = longestOpen;
        this.kafka = kafka;
        this.properties = properties;
        this.transactionalIdPrefix = transactionalIdPrefix;
    }

    /** The committer makes a producer of its own only for the transactions that it has restored. */
    @Override
    public Committer<KafkaCommittable> createCommitter(CommitterInitContext context) {
        KafkaCommitter committer = new KafkaCommitter(
                properties,
                transactionalIdPrefix,
                context.getTaskInfo().getIndexOfThisSubtask(),
                context.getTaskInfo().getAttemptNumber(),
                /* reusesTransactionalIds= */ true,
                ResumedProducer::new);
        return new CountingCommitter(
                committer,
                OpenTransactions.of(context, transactionalIdPrefix),
                context.metricGroup().addGroup("linematch").counter("refusedCommits"),
                refused -> {
                    boolean mayBeLost = new AbortCheck(properties).mayBeLost(refused);
                    endIfOfOldPrefix(refused.getTransactionalId());
                    return mayBeLost;
                });
    }

    /** A dead job may have used a checkpoint's id again, and left that transaction open. The connector ends it only by using the id once more, which it never does with one of 1.3's. */
    private void endIfOfOldPrefix(String id) {
        String oldPrefix = transactionalIdPrefix
                .substring(0, transactionalIdPrefix.length() - 1)
                .replace(Sinks.SINK_MARK, "-");
        if (id.matches(Pattern.quote(oldPrefix) + "-\\d+-\\d+")) {
            try (FlinkKafkaInternalProducer<byte[], byte[]> producer =
                    new FlinkKafkaInternalProducer<>(properties, id)) {
                producer.initTransactions();
            }
        }
    }

    /** Up to 1.3 a prefix had no end mark. A dash follows it in each of its ids, and keeps most other jobs' out. */
    private KafkaWriterState narrowed(KafkaWriterState state) {
        String prefix = state.getTransactionalIdPrefix();
        return prefix.endsWith("]")
                ? state
                : new KafkaWriterState(
                        prefix + "-",
                        state.getOwnedSubtaskId(),
                        state.getTotalNumberOfOwnedSubtasks(),
                        state.getTransactionOwnership(),
                        state.getPrecommittedTransactionalIds());
    }

    @Override
    public PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> createWriter(
            WriterInitContext context) throws IOException {
        return restoreWriter(context, List.of());
    }

    @Override
    public PrecommittingStatefulSinkWriter<T, KafkaWriterState, KafkaCommittable> restoreWriter(
            WriterInitContext context, Collection<KafkaWriterState> states) throws IOException {
        TwoPhaseCommittingStatefulSink<T, KafkaWriterState, KafkaCommittable> sink = kafka;
        return new DeadlineWriter<>(
                sink.restoreWriter(context, states.stream().map(this::narrowed).toList()),
                OpenTransactions.of(context, transactionalIdPrefix),
                longestOpen,
                context.getProcessingTimeService());
    }

    @Override
    public SimpleVersionedSerializer<KafkaCommittable> getCommittableSerializer() {
        return kafka.getCommittableSerializer();
    }

    @Override
    public SimpleVersionedSerializer<KafkaWriterState> getWriterStateSerializer() {
        return kafka.getWriterStateSerializer();
    }

    @Override
    public void addPostCommitTopology(DataStream<CommittableMessage<KafkaCommittable>> committables) {
        kafka.addPostCommitTopology(committables);
    }

    @Override
    public LineageVertex getLineageVertex() {
        return kafka.getLineageVertex();
    }

    private static final class ResumedProducer extends FlinkKafkaInternalProducer<byte[], byte[]> {
        ResumedProducer(Properties properties, String transactionalId) {
            super(properties, transactionalId);
        }

        @Override
        public void commitTransaction() {
            try {
                super.commitTransaction();
            } catch (KafkaException e) {
                if (ExceptionUtils.findThrowable(e, InvalidPidMappingException.class)
                        .isEmpty()) {
                    throw e;
                }
                ProducerFencedException ended = new ProducerFencedException(
                        "the broker no longer knows this restored transaction's producer, so it has long ended");
                ended.addSuppressed(e);
                throw ended;
            }
        }
    }
}
