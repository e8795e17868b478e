package io.linematch.pipeline.read;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.client.wire.ArrivalReader;
import io.linematch.client.wire.WireConfig;
import io.linematch.events.Intake;
import io.linematch.events.Printable;
import io.linematch.events.Rejections;
import io.linematch.events.Translation;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.text.Messages;
import io.linematch.pipeline.match.Skips;
import io.linematch.pipeline.records.Cause;
import io.linematch.pipeline.records.KeyedInput;
import io.linematch.pipeline.records.RecordType;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.MalformedRecordException;
import java.util.Arrays;
import java.util.HashSet;
import java.util.Set;
import org.apache.flink.api.common.serialization.DeserializationSchema;
import org.apache.flink.api.common.typeinfo.TypeInformation;
import org.apache.flink.connector.kafka.source.reader.deserializer.KafkaRecordDeserializationSchema;
import org.apache.flink.metrics.Counter;
import org.apache.flink.util.Collector;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Puts each input record, whatever it holds, under its line's key, or turns it into a rejection. Bad input never throws.
 * A record is decoded once: here, or by its line if {@link LinePeek} can tell which that is.
 */
public final class ArrivalDecoder implements KafkaRecordDeserializationSchema<KeyedInput.ForLine> {
    private static final long serialVersionUID = 1;

    private static final Logger LOG = LoggerFactory.getLogger(ArrivalDecoder.class);
    private static final int MOST_LOGGED = 20;

    /** A receipt repeats its header, and must still fit a record. */
    private static final int LONGEST_RECEIPT_HEADER = 32 * 1024;

    private final WireConfig wire;
    private final Skips skips;
    private final boolean isReplay;
    private transient ArrivalReader codec;
    private transient @Nullable LinePeek peek;

    /** In a replay, the events' own {@code receivedAt} stands for the broker's stamps. */
    public ArrivalDecoder(WireConfig wire, Skips skips, boolean isReplay) {
        this.wire = wire;
        this.skips = skips;
        this.isReplay = isReplay;
    }

    @Override
    public void open(DeserializationSchema.InitializationContext context) {
        codec = new ArrivalReader(wire);
        Counter unknownFields = context.getMetricGroup().addGroup("linematch").counter("unknownFields");
        Set<String> logged = new HashSet<>();
        codec.onUnknownField(name -> {
            unknownFields.inc();
            if (logged.size() < MOST_LOGGED && logged.add(Messages.quote(name))) {
                LOG.warn(
                        "Input has the field {}, which linematch does not know and ignores",
                        Printable.of(Messages.quote(name)));
            }
        });
        // A user's schema may have the fingerprint of ours, and another unit of time.
        peek = wire.bareInput() || !wire.inputSchemas().isEmpty() ? null : new LinePeek();
    }

    @Override
    public void deserialize(ConsumerRecord<byte[], byte[]> record, Collector<KeyedInput.ForLine> out) {
        out.collect(decode(record));
    }

    private KeyedInput.ForLine decode(ConsumerRecord<byte[], byte[]> record) {
        if (skips.hasRecord(record.partition(), record.offset())) {
            return reject(record, Skips.CODE, Skips.RECORD_MESSAGE);
        }
        Header asks = receiptHeader(record);
        if (asks != null && asks.value() != null && asks.value().length > LONGEST_RECEIPT_HEADER) {
            return reject(
                    record,
                    RejectionCode.LIMIT_EXCEEDED.label(),
                    "the header " + HeaderNames.RECEIPT + " has " + asks.value().length + " bytes; send at most "
                            + LONGEST_RECEIPT_HEADER);
        }
        String line = peek == null || ArrivalReader.schemaId(record) != null
                ? null
                : peek.lineOf(record.key(), record.value());
        if (line != null) {
            return KeyedInput.ForLine.encoded(line, causeOf(record, null, record.value()));
        }
        try {
            LineEvent event = codec.decode(record);
            Translation.checkNames(event);
            boolean wrongKey = !Arrays.equals(record.key(), event.getLine().getBytes(UTF_8));
            return new KeyedInput.ForLine(
                    event.getLine(), causeOf(record, event.getTime(), record.value()), event, null, wrongKey);
        } catch (MalformedRecordException e) {
            return reject(record, e.code(), e.getMessage());
        } catch (RejectedEventException e) {
            return reject(record, e.code(), e.getMessage());
        } catch (RuntimeException e) {
            throw Skips.failure(null, causeOf(record, null, new byte[0]), e);
        }
    }

    private KeyedInput.ForLine reject(ConsumerRecord<byte[], byte[]> record, String code, String message) {
        byte[] value = record.value();
        return KeyedInput.ForLine.rejected(
                causeOf(record, null, new byte[0]),
                Rejections.of(code, message, null, value, value == null ? 0 : value.length));
    }

    private Cause causeOf(ConsumerRecord<byte[], byte[]> record, @Nullable Long time, byte[] value) {
        Header asks = receiptHeader(record);
        byte[] echoed = asks == null || asks.value() == null
                ? null
                : Arrays.copyOf(asks.value(), Math.min(asks.value().length, LONGEST_RECEIPT_HEADER));
        return Cause.of(record.partition(), record.offset(), time, value)
                .delivered(
                        isReplay ? Intake.AS_RECORDED : ArrivalReader.stampOf(record),
                        asks == null ? null : new Cause.Header(echoed));
    }

    private @Nullable Header receiptHeader(ConsumerRecord<byte[], byte[]> record) {
        return wire.topics().receipts == null ? null : record.headers().lastHeader(HeaderNames.RECEIPT);
    }

    @Override
    public TypeInformation<KeyedInput.ForLine> getProducedType() {
        return RecordType.of(KeyedInput.ForLine.class);
    }
}
