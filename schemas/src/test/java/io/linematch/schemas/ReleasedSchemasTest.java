package io.linematch.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.schemas.internal.SchemaVersions;
import java.io.File;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.SchemaCompatibility;
import org.apache.avro.SchemaNormalization;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.MethodSource;

/** Holds today's schemas to the released ones, whose copies here never change. */
class ReleasedSchemasTest {
    static Stream<Schema> schemas() {
        return Stream.of(Arrival.getClassSchema(), Assignment.getClassSchema(), Rejection.getClassSchema());
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("schemas")
    void oldAndNewReadEachOther(Schema today) throws IOException {
        Schema released = new Schema.Parser().parse(new File("src/test/resources/v1/" + today.getName() + ".avsc"));
        assertThat(SchemaCompatibility.checkReaderWriterCompatibility(today, released)
                        .getResult()
                        .getIncompatibilities())
                .isEmpty();
        assertThat(SchemaCompatibility.checkReaderWriterCompatibility(released, today)
                        .getResult()
                        .getIncompatibilities())
                .isEmpty();
        assertThat(SchemaNormalization.toParsingForm(today))
                .as(
                        "Even an added field changes the fingerprint, by which released readers find a single-object record's schema."
                                + " Keep writing and reading version 1 unless the user asks for the new one.")
                .isEqualTo(SchemaNormalization.toParsingForm(released));
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource({"schemas", "growingSchemas"})
    void everyFieldIsDocumented(Schema schema) {
        assertThat(schema.getFields())
                .allSatisfy(field -> assertThat(field.doc()).isNotBlank());
    }

    static Stream<Schema> growingSchemas() {
        return Stream.of(LineEvent.getClassSchema(), LineState.getClassSchema());
    }

    @ParameterizedTest
    @EnumSource(names = {"AVRO", "BARE"})
    void aStateRecordIsWrittenAsTheLastReleaseDidUntilItNeedsANewField(WireFormat format) {
        Codec<LineState> codec = Codec.lineStates();
        if (format == WireFormat.BARE) {
            codec.expectBareAvro(LineState.getClassSchema());
        }
        LineState state = Codec.lineStates()
                .decode("{\"type\":\"server\",\"line\":\"a\",\"region\":0,\"generation\":1,\"server\":\"s\"}"
                        .getBytes(UTF_8));
        byte[] released = codec.encode(state, format);
        assertThat(codec.decode(released)).isEqualTo(state);
        state.setCapacity(2);
        byte[] today = codec.encode(state, format);
        assertThat(codec.decode(today)).isEqualTo(state);
        assertThat(today.length).as("more than the one value is added").isGreaterThan(released.length + 1);
    }

    @ParameterizedTest(name = "{index}")
    @MethodSource("growingSchemas")
    void everyReleasedVersionIsListedAlsoOnceAFieldIsAdded(Schema today) throws IOException {
        List<Schema.Field> fields = new ArrayList<>();
        today.getFields().forEach(field -> fields.add(new Schema.Field(field, field.schema())));
        fields.add(new Schema.Field("added", today.getField("position").schema()));
        Schema grown = Schema.createRecord(today.getName(), null, today.getNamespace(), false, fields);
        for (String format : List.of("v2", "v3", "v4")) {
            long released = SchemaVersions.fingerprint(new Schema.Parser()
                    .parse(new File("src/test/resources/" + format + "/" + today.getName() + ".avsc")));
            assertThat(SchemaVersions.of(today))
                    .extracting(SchemaVersions::fingerprint)
                    .contains(released);
            assertThat(SchemaVersions.of(grown))
                    .extracting(SchemaVersions::fingerprint)
                    .contains(released);
        }
    }
}
