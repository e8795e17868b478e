package io.linematch.matcher;

import io.linematch.matcher.text.Messages;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The fields of a value that are set, in order, so that its equality, hash and text all come from one list. */
final class NamedValues {
    private static final Pattern WORD = Pattern.compile("_(.)");
    /** Every comparison of two events needs them. */
    private static final Map<Enum<?>, String> LABELS = new ConcurrentHashMap<>();

    private final Map<String, Object> values = new LinkedHashMap<>();

    NamedValues with(String name, @Nullable Object value) {
        if (value != null) {
            values.put(name, value);
        }
        return this;
    }

    /** Adds values by their keys' labels. Those that are constants are spelled as records spell them. */
    NamedValues withAll(Map<? extends Enum<?>, Object> more) {
        more.forEach((key, value) ->
                with(label(key), value instanceof Enum<?> choice ? choice.name().toLowerCase(Locale.ROOT) : value));
        return this;
    }

    /** Returns {@code maxMoves} for {@code MAX_MOVES}. */
    static String label(Enum<?> key) {
        return LABELS.computeIfAbsent(
                key,
                each -> WORD.matcher(each.name().toLowerCase(Locale.ROOT))
                        .replaceAll(word -> word.group(1).toUpperCase(Locale.ROOT)));
    }

    Map<String, Object> toMap() {
        return values;
    }

    /** Returns the value of a setting that a label names, or rejects it. */
    static <T extends Enum<T>> T choice(String setting, String label, T[] choices) {
        List<String> labels = Stream.of(choices)
                .map(each -> each.name().toLowerCase(Locale.ROOT))
                .toList();
        if (!labels.contains(label)) {
            throw RejectionCode.INVALID_SETTING.because(
                    setting + " " + Messages.quote(label) + " is unknown; use " + Messages.either(labels));
        }
        return choices[labels.indexOf(label)];
    }
}
