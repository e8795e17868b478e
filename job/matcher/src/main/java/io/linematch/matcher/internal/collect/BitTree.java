package io.linematch.matcher.internal.collect;

import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/** A growing set of small integers that finds neighbours in O(log n), where a BitSet would scan the empty words. */
public final class BitTree {
    private long[] words = new long[1];
    /** Which words are not 0; absent while there is only one. */
    private @Nullable BitTree summary;

    public void set(int bit) {
        int word = bit >> 6;
        if (word >= words.length) {
            grow(word);
        }
        if (words[word] == 0 && summary != null) {
            summary.set(word);
        }
        words[word] |= 1L << bit;
    }

    public void clear(int bit) {
        int word = bit >> 6;
        words[word] &= ~(1L << bit);
        if (words[word] == 0 && summary != null) {
            summary.clear(word);
        }
    }

    public void clearAll() {
        words = new long[1];
        summary = null;
    }

    /** Returns the least member at or above {@code from}, or -1. */
    public int next(int from) {
        int word = from >> 6;
        if (word >= words.length) {
            return -1;
        }
        long rest = words[word] & (-1L << from);
        if (rest == 0) {
            word = summary == null ? -1 : summary.next(word + 1);
            if (word < 0) {
                return -1;
            }
            rest = words[word];
        }
        return word * 64 + Long.numberOfTrailingZeros(rest);
    }

    /** Returns the greatest member at or below {@code from}, or -1. */
    public int previous(int from) {
        if (from < 0) {
            return -1;
        }
        int bit = Math.min(from, words.length * 64 - 1);
        int word = bit >> 6;
        long rest = words[word] & (-1L >>> (63 - (bit & 63)));
        if (rest == 0) {
            word = summary == null ? -1 : summary.previous(word - 1);
            if (word < 0) {
                return -1;
            }
            rest = words[word];
        }
        return word * 64 + 63 - Long.numberOfLeadingZeros(rest);
    }

    private void grow(int word) {
        if (summary == null) {
            summary = new BitTree();
            if (words[0] != 0) {
                summary.set(0);
            }
        }
        words = Arrays.copyOf(words, Math.max(word + 1, words.length * 2));
    }
}
