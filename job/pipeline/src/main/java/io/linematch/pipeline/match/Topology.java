package io.linematch.pipeline.match;

import io.linematch.pipeline.records.KeyedInput;
import io.linematch.pipeline.records.Outgoing;
import io.linematch.pipeline.records.OutgoingOrder;
import io.linematch.pipeline.records.OutgoingReceipt;
import io.linematch.pipeline.records.OwnTick;
import io.linematch.pipeline.records.RecordType;
import io.linematch.pipeline.records.StateUpdate;
import io.linematch.schemas.Rejection;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.datastream.SingleOutputStreamOperator;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.OutputTag;

/**
 * The job between its source and its sinks. Every record is keyed by line, and an uncut line is matched there. Only
 * commands for a cut line's regions above 0 take a second hop, keyed by line and region.
 */
public final class Topology {
    static final OutputTag<KeyedInput.ForRegion> ROUTED =
            new OutputTag<>("routed", RecordType.of(KeyedInput.ForRegion.class));
    static final OutputTag<Rejection> REJECTED = new OutputTag<>("rejected", RecordType.of(Rejection.class));
    static final OutputTag<OutgoingOrder> ORDERS = new OutputTag<>("orders", RecordType.of(OutgoingOrder.class));
    static final OutputTag<StateUpdate> STATE = new OutputTag<>("state", RecordType.of(StateUpdate.class));

    static final OutputTag<OutgoingReceipt> RECEIPTS =
            new OutputTag<>("receipts", RecordType.of(OutgoingReceipt.class));
    static final OutputTag<OwnTick> TICKS = new OutputTag<>("ticks", RecordType.of(OwnTick.class));

    /** Flink's default. A subtask that is working off a backlog runs no timers, and still sends on this often. */
    private static final long SLOW_FLUSH_MILLIS = 100;

    private final MatchingOperator<KeyedInput.ForLine> lineOperator;
    private final MatchingOperator<KeyedInput.ForRegion> regionOperator;
    private final SingleOutputStreamOperator<Outgoing> lines;
    private final SingleOutputStreamOperator<Outgoing> regions;

    public Topology(DataStream<KeyedInput.ForLine> input, MatchingConfig config, String uidPrefix) {
        lineOperator = new MatchingOperator<>(new LineFunction(config));
        regionOperator = new MatchingOperator<>(new RegionFunction(config));
        lines = match(input, uidPrefix + "lines", lineOperator);
        regions = match(lines.getSideOutput(ROUTED), uidPrefix + "regions", regionOperator);
    }

    /**
     * Has the operators keep to a short buffer timeout themselves. Flink would wake a thread that often for each of their
     * side outputs, which in most jobs are empty. Only for a job in which both streams of assignments are chained to sinks.
     */
    public void flushOnDemand() {
        StreamExecutionEnvironment env = lines.getExecutionEnvironment();
        long timeout = env.getBufferTimeout();
        if (env.isChainingEnabled() && timeout > 0 && timeout < SLOW_FLUSH_MILLIS) {
            lineOperator.flushAfter(timeout);
            regionOperator.flushAfter(timeout);
            lines.setBufferTimeout(SLOW_FLUSH_MILLIS);
            regions.setBufferTimeout(SLOW_FLUSH_MILLIS);
        }
    }

    /** Returns the assignments of region 0. They stay apart from the rest so that each can be chained to its sink. */
    public DataStream<Outgoing> assignments() {
        return lines;
    }

    /** Returns the assignments of the regions above 0. */
    public DataStream<Outgoing> regionAssignments() {
        return regions;
    }

    /** Returns fleets' orders. A fleet has no region above 0. */
    public DataStream<OutgoingOrder> orders() {
        return lines.getSideOutput(ORDERS);
    }

    /** Returns the receipts that a line can give by itself. */
    public DataStream<OutgoingReceipt> receipts() {
        return lines.getSideOutput(RECEIPTS);
    }

    /** Returns those about the requests of regions above 0. */
    public DataStream<OutgoingReceipt> regionReceipts() {
        return regions.getSideOutput(RECEIPTS);
    }

    public DataStream<OwnTick> ticks() {
        return lines.getSideOutput(TICKS);
    }

    public DataStream<Rejection> rejections() {
        return lines.getSideOutput(REJECTED).union(regions.getSideOutput(REJECTED));
    }

    /** Returns the state topic's records. They are keyed by line, so that one transaction has all of a line's. */
    public DataStream<StateUpdate> stateUpdates() {
        return lines.getSideOutput(STATE).union(regions.getSideOutput(STATE)).keyBy(StateUpdate::line, Types.STRING);
    }

    private static <I extends KeyedInput> SingleOutputStreamOperator<Outgoing> match(
            DataStream<I> input, String uid, MatchingOperator<I> operator) {
        return input.keyBy(record -> record.key(), Types.STRING)
                .transform(uid, RecordType.of(Outgoing.class), operator)
                .uid(uid);
    }
}
