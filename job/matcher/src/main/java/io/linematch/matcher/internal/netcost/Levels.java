package io.linematch.matcher.internal.netcost;

import it.unimi.dsi.fastutil.ints.IntArrayList;
import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.math.BigInteger;
import java.util.Arrays;

/** An interval has level k when (97/96)^(k-1) ≤ its length in ticks < (97/96)^k. Lengths here are in thirds of a tick. */
public final class Levels {
    /** The paper's number for each of the levels that have a length. Below a tick, those are of a third and of two. */
    private static final IntArrayList NUMBERS = IntArrayList.of(Integer.MIN_VALUE, -106, -39);

    private static final long[] STARTS = starts();

    private Levels() {}

    /** Returns the level of a length above 0. */
    public static int of(long length) {
        return NUMBERS.getInt(level(length));
    }

    public static boolean same(long shorter, long longer) {
        return longer - shorter <= shorter / 96 + 1 && level(shorter) == level(longer);
    }

    private static int level(long length) {
        int found = Arrays.binarySearch(STARTS, length);
        return found >= 0 ? found : -found - 2;
    }

    /** Returns the least length of each level that has one. Below one tick every length has a level to itself. */
    private static long[] starts() {
        LongArrayList starts = LongArrayList.of(0, 1, 2);
        BigInteger numerator = BigInteger.valueOf(3);
        BigInteger denominator = BigInteger.ONE;
        for (int number = 1; starts.getLong(starts.size() - 1) < Long.MAX_VALUE / 4; number++) {
            long ceiling =
                    numerator.subtract(BigInteger.ONE).divide(denominator).longValueExact() + 1;
            if (ceiling > starts.getLong(starts.size() - 1)) {
                starts.add(ceiling);
                NUMBERS.add(number);
            } else {
                NUMBERS.set(NUMBERS.size() - 1, number);
            }
            numerator = numerator.multiply(BigInteger.valueOf(97));
            denominator = denominator.multiply(BigInteger.valueOf(96));
        }
        return starts.toLongArray();
    }
}
