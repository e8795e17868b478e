package io.linematch.matcher.internal.netcost;

import java.math.BigInteger;

/**
 * The t-net-cost for t = walk / earn, scaled to whole numbers: a walk of one tick costs {@code walk}, and a jump back
 * along an edge of M* earns {@code earn} a tick. With walk at most 1000, three crossings of the line fit a long.
 */
public record NetCost(long walk, long earn) {
    public static NetCost of(long numerator, long denominator) {
        long divisor = BigInteger.valueOf(numerator)
                .gcd(BigInteger.valueOf(denominator))
                .longValue();
        return new NetCost(numerator / divisor, denominator / divisor);
    }

    public long walking(long from, long to) {
        return walk * Math.abs(from - to);
    }

    public long earning(long seat, long holder) {
        return earn * Math.abs(seat - holder);
    }

    /** Returns whether walking to a seat and jumping to its holder beats walking straight to the holder. */
    public boolean jumpPays(long from, long seat, long holder) {
        return walking(from, seat) - earning(seat, holder) < walking(from, holder);
    }
}
