package io.linematch.client.wire;

import io.linematch.events.Intake;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.LineEvent;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.apache.kafka.common.record.TimestampType;
import org.jspecify.annotations.Nullable;

/** Reads the records of the arrivals topic, as the job does. Not safe for use by several threads. */
public final class ArrivalReader {
    private final Codec<LineEvent> producers;
    private final Codec<LineEvent> ownTicks = Codec.lineEvents();

    public ArrivalReader(WireConfig wire) {
        producers = wire.eventCodec();
    }

    public void onUnknownField(Consumer<String> listener) {
        producers.onUnknownField(listener);
    }

    /** Returns a record's event, or throws {@link MalformedRecordException}. */
    public LineEvent decode(ConsumerRecord<byte[], byte[]> record) {
        return record.headers().lastHeader(HeaderNames.OWN_TICK) != null
                ? ownTicks.decode(record.value())
                : producers.decode(record.value(), schemaId(record));
    }

    /** The same with the broker's stamp in {@code receivedAt}, if there is one, so that a replay has the job's clock. */
    public LineEvent decodeStamped(ConsumerRecord<byte[], byte[]> record) {
        LineEvent event = decode(record);
        if (stampOf(record) != Intake.UNSTAMPED) {
            event.setReceivedAt(record.timestamp());
        }
        return event;
    }

    /** Returns when the broker got a record, or {@link Intake#UNSTAMPED}. */
    public static long stampOf(ConsumerRecord<byte[], byte[]> record) {
        return record.timestampType() == TimestampType.LOG_APPEND_TIME ? record.timestamp() : Intake.UNSTAMPED;
    }

    /** Returns a record's schema id header, if it has one. */
    public static byte @Nullable [] schemaId(ConsumerRecord<byte[], byte[]> record) {
        Header header = record.headers().lastHeader(HeaderNames.SCHEMA_ID);
        return header == null ? null : header.value();
    }
}
