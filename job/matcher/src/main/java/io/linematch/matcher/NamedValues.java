package io.linematch.matcher;

import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The fields of a value that are set, in order, so that its equality, hash and text all come from one list. */
final class NamedValues {
    private final Map<String, Object> values = new LinkedHashMap<>();

    NamedValues with(String name, @Nullable Object value) {
        if (value != null) {
            values.put(name, value);
        }
        return this;
    }

    Map<String, Object> toMap() {
        return values;
    }
}
