package io.linematch.matcher.internal.collect;

import java.math.BigInteger;
import java.util.function.LongConsumer;
import java.util.function.LongSupplier;

/** An exact sum of distances, which can pass 2^63 but is never negative. */
public final class ExactSum {
    private static final double TWO_TO_63 = 0x1p63;

    /** The sum is high × 2^63 + low, with low not negative. */
    private long high;

    private long low;

    /** Adds a term of either sign. */
    public void add(long term) {
        low += term;
        if (low < 0) {
            high += term < 0 ? -1 : 1;
            low &= Long.MAX_VALUE;
        }
    }

    /** Adds a × b, which must not be negative. */
    public void addProduct(long a, long b) {
        high += productHigh(a, b);
        add((a * b) & Long.MAX_VALUE);
    }

    public boolean fitsLong() {
        return high == 0;
    }

    /** Returns the sum if it {@link #fitsLong}. */
    public long longValue() {
        return low;
    }

    public BigInteger bigValue() {
        return BigInteger.valueOf(high).shiftLeft(63).add(BigInteger.valueOf(low));
    }

    /** Compares this sum with a × b exactly; neither may be negative. */
    public int compareToProduct(long a, long b) {
        long productHigh = productHigh(a, b);
        return high != productHigh ? Long.compare(high, productHigh) : Long.compare(low, (a * b) & Long.MAX_VALUE);
    }

    /** Returns whether this sum is above other × numerator / denominator, exactly, once a part that both have is left out. The fraction is at least 1. */
    public boolean exceeds(ExactSum other, ExactSum common, long numerator, long denominator) {
        double left = (approximate() - common.approximate()) * (double) denominator;
        double right = (other.approximate() - common.approximate()) * (double) numerator;
        // A double is good to 1e-16, so this margin leaves only near ties to the slow way.
        if (Math.abs(left - right) > approximate() * (double) numerator * 1e-12) {
            return left > right;
        }
        if (high == other.high && low == other.low) {
            return false;
        }
        BigInteger exactLeft = bigValue().subtract(common.bigValue()).multiply(BigInteger.valueOf(denominator));
        return exactLeft.compareTo(other.bigValue().subtract(common.bigValue()).multiply(BigInteger.valueOf(numerator)))
                > 0;
    }

    private static long productHigh(long a, long b) {
        return Math.multiplyHigh(a, b) << 1 | (a * b) >>> 63;
    }

    public double approximate() {
        return (double) high * TWO_TO_63 + (double) low;
    }

    public void write(LongConsumer out) {
        out.accept(high);
        out.accept(low);
    }

    public static ExactSum read(LongSupplier in) {
        ExactSum sum = new ExactSum();
        sum.high = in.getAsLong();
        sum.low = in.getAsLong();
        return sum;
    }
}
