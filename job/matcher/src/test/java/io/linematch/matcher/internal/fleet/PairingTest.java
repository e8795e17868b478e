package io.linematch.matcher.internal.fleet;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.matcher.Seeds;
import io.linematch.matcher.road.Track;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class PairingTest {
    private static final Track TRACK = new Track(0, 1, 0);
    private static final long UNPAIRED = 1_000_000;

    @Test
    void mendedPairsCostWhatAFreshSolveDoes() {
        Set<Boolean> outcomes = ConcurrentHashMap.newKeySet();
        Seeds.upTo(500, seed -> {
            Random random = new Random(seed);
            long[] rows = random.longs(1 + seed % 12, 0, 100).sorted().toArray();
            long[] columns =
                    random.longs(rows.length + seed % 7, 0, 100).sorted().toArray();
            long[][] extra = new long[rows.length][columns.length];
            Pairing.Costs costs = new Pairing.Costs() {
                @Override
                public long of(int row, int column) {
                    return Math.abs(rows[row] - columns[column]) + extra[row][column];
                }

                @Override
                public long atLeast(int row, long gap) {
                    return gap;
                }
            };
            Pairing pairing = Pairing.solve(rows, columns, TRACK, UNPAIRED, costs);
            for (boolean mended = true; mended && random.nextInt(5) > 0; ) {
                int[] dearer = random.ints(2, 0, rows.length).distinct().toArray();
                for (int row : dearer) {
                    extra[row][pairing.columnOf(row)] += random.nextInt(60);
                }
                mended = pairing.mend(dearer);
                outcomes.add(mended);
                if (mended) {
                    assertThat(total(pairing, rows.length, costs))
                            .isEqualTo(total(Pairing.solve(rows, columns, TRACK, UNPAIRED, costs), rows.length, costs));
                }
            }
        });
        assertThat(outcomes).containsOnly(true, false);
    }

    private static long total(Pairing pairing, int rows, Pairing.Costs costs) {
        return IntStream.range(0, rows)
                .mapToLong(row -> costs.of(row, pairing.columnOf(row)))
                .sum();
    }
}
