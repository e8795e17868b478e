package io.linematch.cli.demo;

import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;

/** Berths that fill under the paper's algorithm. Ships favour the middle, so the later ones move the earlier. */
record DemoQuay(Consumer<Event> line, Random random) {
    private static final int BERTHS = 40;
    private static final int THERE_AT_FIRST = 14;
    private static final int BEATS_BETWEEN = 12;

    /** Some berths stay free for a visitor's ships, before the quay is emptied. */
    private static final int ROUND = (BERTHS - THERE_AT_FIRST - 4) * BEATS_BETWEEN;

    void beat(long beat) {
        int at = (int) (beat % ROUND);
        if (at == 0) {
            if (beat > 0) {
                line.accept(Event.close());
            }
            line.accept(Event.open(Settings.defaults().withPolicy(Policy.RECOURSE)));
            IntStream.rangeClosed(1, BERTHS)
                    .forEach(berth -> line.accept(Event.server("berth " + berth, 25.0 * berth, 1)));
            IntStream.rangeClosed(1, THERE_AT_FIRST).forEach(this::arrive);
        } else if (at % BEATS_BETWEEN == 0) {
            arrive(THERE_AT_FIRST + at / BEATS_BETWEEN);
        }
    }

    private void arrive(int ship) {
        line.accept(Event.request("ship " + ship, Math.rint(500 + 130 * random.nextGaussian())));
    }
}
