package io.linematch.matcher.internal.store;

import java.util.List;

/** Estimates the heap that users' names take. */
public final class HeapSizes {
    private static final int STRING_BYTES = 48;

    private HeapSizes() {}

    /** Each is held twice: as a string, and in the stored page that a save compares with. */
    public static long of(List<String> names) {
        long bytes = 0;
        for (String name : names) {
            bytes += STRING_BYTES + 2L * name.length();
        }
        return bytes;
    }
}
