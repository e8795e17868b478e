package io.linematch.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.File;
import java.io.IOException;
import java.lang.reflect.Constructor;
import java.util.List;
import java.util.Map;
import org.apache.avro.LogicalTypes;
import org.apache.avro.Schema;
import org.apache.avro.SchemaBuilder;
import org.apache.avro.generic.GenericData;
import org.apache.avro.generic.GenericRecord;
import org.apache.avro.generic.GenericRecordBuilder;
import org.apache.avro.message.BinaryMessageEncoder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** The input record that holds every event, beside the released one. */
class LineEventTest {
    private static final String JSON = """
{"type":"pin","line":"a","id":"r","time":1769869800000,"pinTo":"s","queuePriority":-2,"releaseAt":5,"dedupeId":"d","minSaving":0.5,"movesPerEvent":4}""";

    private final Codec<LineEvent> codec = Codec.lineEvents();
    private final LineEvent full = codec.decode(JSON.getBytes(UTF_8));

    @ParameterizedTest
    @EnumSource(names = {"AVRO", "JSON", "BARE"})
    void oneCodecReadsBothRecords(WireFormat format) {
        if (format == WireFormat.BARE) {
            codec.expectBareAvro(Arrival.getClassSchema());
        }
        assertThat(new String(codec.encode(codec.decode(codec.encode(full, format)), WireFormat.JSON), UTF_8))
                .isEqualTo(JSON);
        // In bare Avro, this release starts with the same bytes as a pin.
        Arrival lookalike = Arrival.newBuilder()
                .setType(ArrivalType.release)
                .setLine("in" + "x".repeat(54))
                .setId("r")
                .build();
        for (Arrival arrival : List.of(CodecTest.FULL, lookalike)) {
            assertThat(codec.encode(codec.decode(Codec.arrivals().encode(arrival, format)), WireFormat.JSON))
                    .isEqualTo(Codec.arrivals().encode(arrival, WireFormat.JSON));
        }
    }

    @Test
    void aTimeMayBeIso8601WithAZone() {
        assertThat(codec.decode(JSON.replace("1769869800000", "\"2026-01-31T15:30+01:00\"")
                        .getBytes(UTF_8)))
                .isEqualTo(full);
        assertThatThrownBy(() -> codec.decode(
                        JSON.replace(":5,", ":\"2026-01-31T15:30\",").getBytes(UTF_8)))
                .hasMessageContainingAll("releaseAt is the string", "with a zone");
    }

    @Test
    void aTimeInMicrosecondsIsConverted() throws IOException {
        Schema theirs = SchemaBuilder.record("Theirs")
                .fields()
                .requiredString("type")
                .requiredString("line")
                .name("time")
                .type()
                .optional()
                .type(LogicalTypes.timestampMicros().addToSchema(Schema.create(Schema.Type.LONG)))
                .endRecord();
        codec.addWriterSchema(theirs);
        GenericRecord tick = new GenericRecordBuilder(theirs)
                .set("type", "tick")
                .set("line", "a")
                .set("time", 1_769_869_800_000_999L)
                .build();
        assertThat(codec.decode(new BinaryMessageEncoder<GenericRecord>(GenericData.get(), theirs)
                                .encode(tick)
                                .array())
                        .getTime())
                .isEqualTo(full.getTime());
    }

    @ParameterizedTest
    @ValueSource(classes = {LineEvent.class, LineState.class})
    void noPublicConstructorListsTheFields(Class<?> record) {
        assertThat(record.getConstructors())
                .extracting(Constructor::getParameterCount)
                .containsExactly(0);
    }

    /** If this fails, a field was added: give the codec the released schema with addWriterSchema. */
    @Test
    void recordsWithTheReleasedFingerprintsStayReadable() throws IOException {
        for (Map.Entry<String, Codec<?>> each : Map.<String, Codec<?>>of(
                        "LineEvent", codec, "LineState", Codec.lineStates())
                .entrySet()) {
            Schema released = new Schema.Parser().parse(new File("src/test/resources/v2/" + each.getKey() + ".avsc"));
            GenericRecord record = new GenericData.Record(released);
            released.getFields().stream()
                    .filter(field -> !field.hasDefaultValue())
                    .forEach(field -> record.put(
                            field.pos(),
                            Map.of("int", 0, "long", 0L, "string", "a")
                                    .get(field.schema().getName())));
            assertThat(each.getValue()
                            .decode(new BinaryMessageEncoder<GenericRecord>(GenericData.get(), released)
                                    .encode(record)
                                    .array())
                            .get(1))
                    .isEqualTo("a");
        }
    }
}
