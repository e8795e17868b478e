package io.linematch.matcher.internal.policy.recourse;

import it.unimi.dsi.fastutil.longs.LongArrayList;
import java.math.BigInteger;
import java.util.Arrays;

/** An interval has level k when (97/96)^(k-1) ≤ its length in ticks < (97/96)^k. Lengths here are in thirds of a tick. */
final class Levels {
    private static final long[] STARTS = starts();

    private Levels() {}

    static boolean same(long shorter, long longer) {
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
        while (starts.getLong(starts.size() - 1) < Long.MAX_VALUE / 4) {
            long ceiling =
                    numerator.subtract(BigInteger.ONE).divide(denominator).longValueExact() + 1;
            if (ceiling > starts.getLong(starts.size() - 1)) {
                starts.add(ceiling);
            }
            numerator = numerator.multiply(BigInteger.valueOf(97));
            denominator = denominator.multiply(BigInteger.valueOf(96));
        }
        return starts.toLongArray();
    }
}
