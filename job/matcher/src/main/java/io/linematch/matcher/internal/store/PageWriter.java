package io.linematch.matcher.internal.store;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.pages.Section;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Builds one page: the format version, then zigzag varints and length-prefixed UTF-8. */
public final class PageWriter {
    static final int FORMAT_VERSION = 5;
    private static final int LONGEST_VARINT = 10;

    private byte[] bytes;
    private int length;

    public PageWriter(int expectedBytes) {
        bytes = new byte[expectedBytes];
        number(FORMAT_VERSION);
    }

    public void number(long value) {
        reserve(LONGEST_VARINT);
        length = put(bytes, length, value);
    }

    void numbers(int[] values, int from, int count) {
        reserve(count * LONGEST_VARINT);
        int end = length;
        for (int i = from; i < from + count; i++) {
            end = put(bytes, end, values[i]);
        }
        length = end;
    }

    private static int put(byte[] bytes, int start, long value) {
        int at = start;
        long rest = (value << 1) ^ (value >> 63);
        while ((rest & ~0x7FL) != 0) {
            bytes[at++] = (byte) (rest | 0x80);
            rest >>>= 7;
        }
        bytes[at] = (byte) rest;
        return at + 1;
    }

    public void flag(boolean value) {
        number(value ? 1 : 0);
    }

    public void text(String value) {
        byte[] utf8 = value.getBytes(UTF_8);
        number(utf8.length);
        reserve(utf8.length);
        System.arraycopy(utf8, 0, bytes, length, utf8.length);
        length += utf8.length;
    }

    public void optionalText(@Nullable String value) {
        flag(value != null);
        if (value != null) {
            text(value);
        }
    }

    public void texts(List<String> values) {
        number(values.size());
        values.forEach(this::text);
    }

    public void optionalNumber(@Nullable Number value) {
        flag(value != null);
        if (value != null) {
            number(value.longValue());
        }
    }

    public byte[] toBytes() {
        return Arrays.copyOf(bytes, length);
    }

    /** Stores this as a key's header page, or deletes that page if the key is no longer open. */
    public void finishHeader(PageStore store, boolean open) {
        if (open) {
            store.write(Section.HEADER, 0, toBytes());
        } else {
            store.delete(Section.HEADER, 0);
        }
    }

    private void reserve(int more) {
        if (length + more > bytes.length) {
            bytes = Arrays.copyOf(bytes, 2 * (length + more));
        }
    }
}
