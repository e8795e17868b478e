package io.linematch.schemas;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.io.NumberOutput;
import com.fasterxml.jackson.core.io.SerializedString;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.core.util.ByteArrayBuilder;
import io.linematch.schemas.internal.SchemaVersions;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Plain JSON, as people write it: Avro's own JSON wraps every nullable value in an object. */
final class JsonFormat<T extends SpecificRecord> {
    private static final int DEEPEST_NESTING = 32;
    private static final double EXACT_INTEGERS = 0x1p53;
    private static final JsonFactory FACTORY = JsonFactory.builder()
            .streamReadConstraints(StreamReadConstraints.builder()
                    .maxNestingDepth(DEEPEST_NESTING)
                    .build())
            .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
            // So that the refusal of NaN can name its field.
            .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
            .disable(JsonFactory.Feature.CHARSET_DETECTION)
            .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
            .build();

    private final Fields<T> fields;

    /** Later fields are left out while they are null, so that a line which uses none has the records that it had. */
    private final int nullsWritten;

    private final SerializedString[] names;
    private final ByteArrayBuilder buffer = new ByteArrayBuilder();
    private @Nullable JsonGenerator generator;

    JsonFormat(Fields<T> fields, boolean writesNulls) {
        this.fields = fields;
        nullsWritten = writesNulls ? SchemaVersions.fieldsOfRelease12(fields.schema()) : 0;
        names = fields.schema().getFields().stream()
                .map(field -> new SerializedString(field.name()))
                .toArray(SerializedString[]::new);
    }

    T read(byte[] bytes, int start) {
        @Nullable Object[] values = new Object[fields.count()];
        try (JsonParser parser = FACTORY.createParser(bytes, start, bytes.length - start)) {
            if (parser.nextToken() != JsonToken.START_OBJECT) {
                throw malformed("it is not an object");
            }
            boolean[] seen = new boolean[values.length];
            for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
                int field = fields.indexOf(name);
                parser.nextToken();
                if (field < 0) {
                    fields.onUnknown.accept(name);
                    parser.skipChildren();
                } else if (seen[field]) {
                    throw malformed("it has " + name + " twice");
                } else {
                    seen[field] = true;
                    values[field] = value(parser);
                }
            }
            if (parser.nextToken() != null) {
                throw malformed("more follows the object");
            }
        } catch (StreamConstraintsException e) {
            throw malformed("it nests deeper than " + DEEPEST_NESTING + " levels, or has an overlong number or name");
        } catch (IOException e) {
            String cause = e instanceof JsonProcessingException json ? json.getOriginalMessage() : e.getMessage();
            throw malformed(Fields.shorten(
                    String.valueOf(cause).replaceFirst("(?s) \\((start marker|for \\w+ starting) at.*", ""), 160));
        }
        return fields.toRecord(values);
    }

    private static @Nullable Object value(JsonParser parser) throws IOException {
        return switch (parser.currentToken()) {
            case VALUE_NULL -> null;
            case VALUE_STRING -> parser.getText();
            case VALUE_TRUE, VALUE_FALSE -> parser.getBooleanValue();
            case VALUE_NUMBER_FLOAT -> parser.getDoubleValue();
            case VALUE_NUMBER_INT ->
                parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
                        ? (Object) parser.getDoubleValue()
                        : (Object) parser.getLongValue();
            case START_ARRAY -> {
                List<@Nullable Object> items = new ArrayList<>();
                while (parser.nextToken() != JsonToken.END_ARRAY) {
                    items.add(value(parser));
                }
                yield items;
            }
            default -> {
                parser.skipChildren();
                yield new Fields.Unusable("an object");
            }
        };
    }

    private static MalformedRecordException malformed(String cause) {
        return new MalformedRecordException(
                "malformed", "the JSON cannot be read: " + cause + "; send one flat object");
    }

    byte[] write(T record) throws IOException {
        // Taken while in use, so that a failed write leaves no half-written object behind.
        JsonGenerator json =
                generator != null ? generator : FACTORY.createGenerator(buffer).setRootValueSeparator(null);
        generator = null;
        buffer.reset();
        json.writeStartObject();
        boolean timeWritten = false;
        for (int i = 0; i < names.length; i++) {
            Object value = record.get(i);
            if (value instanceof Double seconds && fields.cameAsTime(record, i)) {
                value = Instant.ofEpochMilli(Math.round(1000 * seconds));
                timeWritten = true;
            } else if (timeWritten
                    && value instanceof List<?> faults
                    && faults.size() == 1
                    && i == fields.indexOf("unreadable")) {
                // A reader notes that time again.
                continue;
            }
            if (value != null || i < nullsWritten) {
                json.writeFieldName(names[i]);
                write(json, value);
            }
        }
        json.writeEndObject();
        json.flush();
        generator = json;
        return buffer.toByteArray();
    }

    private static void write(JsonGenerator json, @Nullable Object value) throws IOException {
        if (value == null) {
            json.writeNull();
        } else if (value instanceof String text) {
            json.writeString(text);
        } else if (value instanceof Double number) {
            writeDecimal(json, number);
        } else if (value instanceof Number whole) {
            json.writeNumber(whole.longValue());
        } else if (value instanceof Boolean flag) {
            json.writeBoolean(flag);
        } else if (value instanceof List<?> items) {
            json.writeStartArray();
            for (Object item : items) {
                write(json, item);
            }
            json.writeEndArray();
        } else {
            json.writeString(value.toString());
        }
    }

    /** Writes the shortest digits that read back as the number, with no exponent. */
    private static void writeDecimal(JsonGenerator json, double number) throws IOException {
        if (number == Math.rint(number) && Math.abs(number) < EXACT_INTEGERS) {
            json.writeNumber((long) number);
            return;
        }
        String digits = NumberOutput.toString(number, true);
        json.writeNumber(
                digits.indexOf('E') < 0
                        ? digits
                        : new BigDecimal(digits).stripTrailingZeros().toPlainString());
    }
}
