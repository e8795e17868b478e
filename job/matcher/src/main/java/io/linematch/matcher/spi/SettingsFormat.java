package io.linematch.matcher.spi;

import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Resolution;
import io.linematch.matcher.settings.Setting;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;

/** The stored form of a line's settings: the name and the value of each that is not its default. */
final class SettingsFormat {
    /** Formats 1 and 2 had a fixed list of values, in the order in which the settings are declared. */
    private static final int FIRST_NAMED_VERSION = 3;

    private SettingsFormat() {}

    static void write(LineSettings settings, PageWriter out) {
        for (Setting<?> setting : Setting.ALL) {
            if (settings.isStated(setting)) {
                out.text(setting.name());
                writeValue(settings.plain(setting), out);
            }
        }
        out.text("");
    }

    static LineSettings read(PageReader in) {
        if (in.version() < FIRST_NAMED_VERSION) {
            return LineSettings.ofStored(readListed(in));
        }
        Map<String, Object> values = new HashMap<>();
        for (String name = in.text(); !name.isEmpty(); name = in.text()) {
            values.put(name, readValue(Setting.named(name), in));
        }
        return LineSettings.ofStored(values);
    }

    private static void writeValue(Object plain, PageWriter out) {
        if (plain instanceof List<?> numbers) {
            out.number(numbers.size());
            numbers.forEach(number -> writeValue(number, out));
        } else if (plain instanceof Double number) {
            out.number(Double.doubleToLongBits(number));
        } else if (plain instanceof Integer whole) {
            out.number(whole);
        } else {
            out.text((String) plain);
        }
    }

    private static Object readValue(Setting<?> setting, PageReader in) {
        return switch (setting.form()) {
            case NAME -> in.text();
            case NUMBER -> Double.longBitsToDouble(in.number());
            case WHOLE_NUMBER -> in.integer();
            case NUMBERS ->
                LongStream.range(0, in.number())
                        .mapToObj(i -> Double.longBitsToDouble(in.number()))
                        .toList();
        };
    }

    private static Map<String, Object> readListed(PageReader in) {
        List<Object> values =
                new ArrayList<>(List.of(in.text(), in.integer() / 100.0, in.integer() / 1e6, in.integer()));
        double tick = Double.longBitsToDouble(in.number());
        Resolution resolution = new Resolution(tick);
        values.add(tick);
        values.add(LongStream.range(0, in.number())
                .mapToObj(i -> resolution.toUnits(in.number()))
                .toList());
        if (in.version() == 2) {
            values.addAll(List.of(Double.longBitsToDouble(in.number()), in.integer()));
        }
        return IntStream.range(0, values.size())
                .boxed()
                .collect(Collectors.toMap(i -> Setting.ALL.get(i).name(), values::get));
    }
}
