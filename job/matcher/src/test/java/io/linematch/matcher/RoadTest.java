package io.linematch.matcher;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.linematch.matcher.road.Place;
import io.linematch.matcher.road.Road;
import io.linematch.matcher.road.Way;
import io.linematch.matcher.settings.LineSettings;
import java.util.Random;
import org.junit.jupiter.api.Test;

class RoadTest {
    @Test
    void everyWayIsAShortestPathOfTheGraphAndIsDrivenAtTheRoadsSpeed() {
        Seeds.upTo(150, seed -> {
            Random random = new Random(seed);
            RoadGraph graph = new RoadGraph(random);
            Road road = Road.of(LineSettings.of(graph.settings, Settings.defaults()));
            for (int i = 0; i < 200; i++) {
                int from = random.nextInt(RoadGraph.LENGTH);
                int to = random.nextInt(RoadGraph.LENGTH);
                Direction facing = RoadGraph.anySide(random);
                Direction side = RoadGraph.anySide(random);
                Place start = road.place(1000L * from, Place.signOf(facing));
                Place end = road.place(1000L * to, Place.signOf(side));
                assertThat(road.millis(start, end))
                        .as("%s to %s on %s", start, end, graph.settings)
                        .isCloseTo(60_000 * graph.minutes(from, facing, to, side), within(0.01));
                Way way = road.way(start, end);
                if (way != null) {
                    double driven = random.nextDouble() * way.millis();
                    Way.Progress progress = way.after(driven);
                    assertThat(driven + progress.turnMillisLeft() + road.millis(progress.place(), end))
                            .as("the rest of %s", way)
                            .isCloseTo(way.millis(), within(61.0));
                    assertThat(way.end().position()).isEqualTo(end.position());
                }
            }
        });
    }
}
