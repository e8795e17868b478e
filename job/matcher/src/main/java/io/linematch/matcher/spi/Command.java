package io.linematch.matcher.spi;

import io.linematch.matcher.Event;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;
import org.jspecify.annotations.Nullable;

/**
 * An event that its line has accepted, on its way to a region.
 *
 * @param position in ticks
 * @param settings on {@code open} only
 */
public record Command(
        Event.Type type,
        long step,
        String id,
        long position,
        int capacity,
        @Nullable LineSettings settings) {
    public byte[] toBytes() {
        PageWriter out = new PageWriter(64);
        out.text(type.name());
        out.number(step);
        out.text(id);
        out.number(position);
        out.number(capacity);
        out.flag(settings != null);
        if (settings != null) {
            settings.write(out);
        }
        return out.toBytes();
    }

    public static Command fromBytes(byte[] bytes) {
        PageReader in = new PageReader(bytes, "command");
        return new Command(
                Event.Type.valueOf(in.text()),
                in.number(),
                in.text(),
                in.number(),
                in.integer(),
                in.flag() ? LineSettings.read(in) : null);
    }
}
