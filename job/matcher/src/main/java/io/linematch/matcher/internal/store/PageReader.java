package io.linematch.matcher.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.pages.Section;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads what {@link PageWriter} wrote, in this format or an earlier one, and refuses a later one. */
public final class PageReader {
    private final byte[] bytes;
    private final long version;
    private int offset;

    public PageReader(byte[] bytes, String what) {
        this.bytes = bytes;
        version = number();
        if (version < 1 || version > PageWriter.FORMAT_VERSION) {
            throw new IllegalStateException("linematch state '" + what + "' has format version " + version
                    + ", but this release reads versions 1 to " + PageWriter.FORMAT_VERSION
                    + "; run the release that wrote it, or a later one");
        }
    }

    /** Opens a key's header page, or returns null if the key has no state. */
    public static @Nullable PageReader header(PageStore store) {
        byte[] page = store.read(Section.HEADER, 0);
        return page == null ? null : new PageReader(page, Section.HEADER.stateName());
    }

    public long number() {
        long zigzag = 0;
        for (int shift = 0; ; shift += 7) {
            byte next = bytes[offset++];
            zigzag |= (next & 0x7FL) << shift;
            if (next >= 0) {
                return (zigzag >>> 1) ^ -(zigzag & 1);
            }
        }
    }

    public int integer() {
        return Math.toIntExact(number());
    }

    public boolean flag() {
        return number() != 0;
    }

    public String text() {
        int length = integer();
        offset += length;
        return new String(bytes, offset - length, length, UTF_8);
    }

    public @Nullable String optionalText() {
        return flag() ? text() : null;
    }

    public List<String> texts() {
        String[] values = new String[integer()];
        Arrays.setAll(values, i -> text());
        return List.of(values);
    }

    public @Nullable Long optionalNumber() {
        return flag() ? number() : null;
    }

    void integers(int[] into, int from, int count) {
        for (int i = from; i < from + count; i++) {
            into[i] = integer();
        }
    }

    boolean hasMore() {
        return offset < bytes.length;
    }

    public long version() {
        return version;
    }
}
