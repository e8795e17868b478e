package io.linematch.matcher.internal.collect;

import java.util.Arrays;

/**
 * Int items by long keys, least key first and then greatest item, so the order does not depend on history. fastutil has
 * no heap of such pairs, and with its heap of objects {@code recourse} was 6% slower on {@code hotspot}.
 */
public final class MinHeap {
    private long[] keys = new long[8];
    private int[] items = new int[8];
    private int size;

    public int size() {
        return size;
    }

    public boolean isEmpty() {
        return size == 0;
    }

    public long topKey() {
        return keys[0];
    }

    public int top() {
        return items[0];
    }

    public void clear() {
        size = 0;
    }

    public void push(long key, int item) {
        if (size == keys.length) {
            keys = Arrays.copyOf(keys, size * 2);
            items = Arrays.copyOf(items, size * 2);
        }
        int at = size++;
        while (at > 0 && precedes(key, item, (at - 1) / 2)) {
            at = pull((at - 1) / 2, at);
        }
        keys[at] = key;
        items[at] = item;
    }

    public int pop() {
        int top = items[0];
        long key = keys[--size];
        int item = items[size];
        int at = 0;
        for (int child = 1; child < size; child = 2 * at + 1) {
            if (child + 1 < size && precedes(keys[child + 1], items[child + 1], child)) {
                child++;
            }
            if (precedes(key, item, child)) {
                break;
            }
            at = pull(child, at);
        }
        keys[at] = key;
        items[at] = item;
        return top;
    }

    private boolean precedes(long key, int item, int other) {
        return key < keys[other] || (key == keys[other] && item > items[other]);
    }

    /** Fills the hole with the entry at {@code from}, and returns the new hole. */
    private int pull(int from, int hole) {
        keys[hole] = keys[from];
        items[hole] = items[from];
        return from;
    }
}
