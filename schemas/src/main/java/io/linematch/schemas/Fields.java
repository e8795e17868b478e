package io.linematch.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.schemas.internal.SchemaVersions;
import java.time.DateTimeException;
import java.time.ZonedDateTime;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.apache.avro.specific.SpecificRecord;
import org.jspecify.annotations.Nullable;

/** Fills a flat record from loosely typed values, so that JSON and every producer's Avro get the same checks. */
final class Fields<T extends SpecificRecord> {
    /** Stands for a value that no field can hold, such as a nested object. */
    record Unusable(String description) {}

    private static final int SHOWN_LENGTH = 60;
    private static final String UNREADABLE = "unreadable";

    Consumer<String> onUnknown = name -> {};

    private final Supplier<T> factory;
    private final Schema schema;
    private final Schema[] types;
    private final boolean[] required;
    /** The first field that a producer may have of its own, of any type, as it came after release 1.2. */
    private final int firstLenient;

    /** An event's position may be a time. It is then noted as unreadable too, since only a line of slots takes that. */
    private final int timePosition;

    private final Map<String, Enum<?>> symbols = new HashMap<>();

    Fields(Supplier<T> factory, Enum<?>... typeSymbols) {
        this.factory = factory;
        schema = factory.get().getSchema();
        types = new Schema[schema.getFields().size()];
        required = new boolean[types.length];
        for (Schema.Field field : schema.getFields()) {
            required[field.pos()] = !field.schema().isUnion();
            types[field.pos()] = required[field.pos()]
                    ? field.schema()
                    : field.schema().getTypes().get(1);
        }
        firstLenient = schema.getField(UNREADABLE) == null ? types.length : SchemaVersions.fieldsOfRelease12(schema);
        timePosition = schema.getField(UNREADABLE) == null ? -1 : indexOf("position");
        for (Enum<?> symbol : typeSymbols) {
            symbols.put(symbol.name(), symbol);
        }
    }

    Schema schema() {
        return schema;
    }

    int count() {
        return types.length;
    }

    /** Returns a field's place, or -1 for one that a later or foreign schema has added. */
    int indexOf(String name) {
        Schema.Field field = schema.getField(name);
        return field == null ? -1 : field.pos();
    }

    /** Returns whether a field holds epoch milliseconds. */
    boolean isTime(int field) {
        return types[field].getType() == Schema.Type.LONG
                && (name(field).equals("time") || name(field).endsWith("At"));
    }

    T toRecord(@Nullable Object[] values) {
        T record = factory.get();
        List<String> misfits = null;
        for (int i = 0; i < values.length; i++) {
            Object value = values[i];
            if (value != null) {
                Object converted = convert(i, value);
                record.put(i, converted == null && i == timePosition ? epochSeconds(value) : converted);
                if (converted == null) {
                    String fault = name(i) + " is " + show(value) + "; send " + expected(i);
                    if (i < firstLenient && record.get(i) == null) {
                        throw new MalformedRecordException("invalid_field", fault);
                    }
                    misfits = misfits != null ? misfits : new ArrayList<>();
                    misfits.add(fault);
                }
            } else if (required[i]) {
                throw new MalformedRecordException(
                        "missing_field", name(i) + " is missing or null; send " + expected(i));
            }
        }
        if (misfits != null) {
            record.put(indexOf(UNREADABLE), misfits);
        }
        return record;
    }

    /** Returns null if the value does not fit the field. */
    private @Nullable Object convert(int field, Object value) {
        return switch (types[field].getType()) {
            case STRING -> value instanceof String || value instanceof Long ? value.toString() : null;
            case ENUM -> value instanceof String symbol ? symbols.get(symbol) : null;
            case BOOLEAN -> value instanceof Boolean ? value : null;
            case DOUBLE -> value instanceof Number number ? (Object) number.doubleValue() : null;
            case LONG ->
                isWhole(value, Long.MAX_VALUE)
                        ? (Object) ((Number) value).longValue()
                        : isTime(field) ? epochMillis(value) : null;
            case INT -> isWhole(value, Integer.MAX_VALUE) ? (Object) ((Number) value).intValue() : null;
            default -> holdsNames(field) ? names(value) : numbers(value);
        };
    }

    /** Returns whether a record's field is a position that came as a time. */
    boolean cameAsTime(T record, int field) {
        return field == timePosition
                && record.get(indexOf(UNREADABLE)) instanceof List<?> faults
                && faults.stream().anyMatch(fault -> fault.toString().startsWith("position "));
    }

    private static @Nullable Double epochSeconds(Object value) {
        Long millis = epochMillis(value);
        return millis == null ? null : millis / 1000.0;
    }

    private static @Nullable Long epochMillis(Object value) {
        try {
            return value instanceof String text
                    ? ZonedDateTime.parse(text.replace(' ', 'T')).toInstant().toEpochMilli()
                    : null;
        } catch (DateTimeException | ArithmeticException notATime) {
            return null;
        }
    }

    private static boolean isWhole(Object value, long largest) {
        return value instanceof Number number
                && number.doubleValue() == Math.rint(number.doubleValue())
                && Math.abs(number.doubleValue()) <= (double) largest;
    }

    private static @Nullable List<Double> numbers(Object value) {
        return value instanceof List<?> list && list.stream().allMatch(Number.class::isInstance)
                ? list.stream().map(item -> ((Number) item).doubleValue()).toList()
                : null;
    }

    private boolean holdsNames(int field) {
        return types[field].getElementType().getType() == Schema.Type.STRING;
    }

    private static @Nullable List<String> names(Object value) {
        if (value instanceof String text) {
            return Stream.of(text.split("[;,|]", -1))
                    .map(String::strip)
                    .filter(name -> !name.isEmpty())
                    .toList();
        }
        return value instanceof List<?> list
                        && list.stream().allMatch(item -> item instanceof String || item instanceof Long)
                ? list.stream().map(Object::toString).toList()
                : null;
    }

    private String name(int field) {
        return schema.getFields().get(field).name();
    }

    private String expected(int field) {
        return switch (types[field].getType()) {
            case STRING -> "a string";
            case ENUM -> "one of " + String.join(", ", types[field].getEnumSymbols());
            case BOOLEAN -> "true or false";
            case DOUBLE -> "a number";
            case LONG ->
                isTime(field)
                        ? "epoch milliseconds, or ISO 8601 with a zone, such as 2026-01-31T14:30:00Z"
                        : "a whole number";
            case INT -> "a whole number up to " + Integer.MAX_VALUE;
            default -> holdsNames(field) ? "a list of names" : "a list of numbers";
        };
    }

    private static String show(Object value) {
        if (value instanceof Unusable unusable) {
            return unusable.description();
        }
        if (value instanceof List) {
            return "a list that does not fit";
        }
        String text = shorten(value.toString(), SHOWN_LENGTH);
        return value instanceof String ? "the string '" + text + "'" : text;
    }

    /** Cuts text for a message, leaving valid Unicode. */
    static String shorten(String text, int length) {
        return new String((text.length() > length ? text.substring(0, length) + "..." : text).getBytes(UTF_8), UTF_8);
    }
}
