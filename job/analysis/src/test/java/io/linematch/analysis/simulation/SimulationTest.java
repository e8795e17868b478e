package io.linematch.analysis.simulation;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.withinPercentage;

import io.linematch.matcher.Policy;
import io.linematch.matcher.QueueOrder;
import io.linematch.matcher.Settings;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class SimulationTest {
    private static final long MINUTE = 60_000;
    private static final Settings BOUNDED =
            Settings.defaults().withPolicy(Policy.BOUNDED).withResolution(0.000001);
    private static final Settings NEAREST = BOUNDED.withQueueOrder(QueueOrder.DISTANCE);

    private static Call call(String id, double km, long minute, long work) {
        return new Call(id, km, minute * MINUTE, work * MINUTE, 0, null);
    }

    private static LineResult run(Travel travel, Settings settings, List<Shift> shifts, Call... calls) {
        return Simulation.run(new LineLog("a", List.of(calls), shifts), travel, settings);
    }

    private static List<Double> minutes(LineResult result) {
        return result.responses().stream()
                .map(each -> each.isReached() ? each.minutes() : null)
                .toList();
    }

    /** With no distances, the line is the queue M/M/c, whose mean wait is Erlang's C over the spare rate of service. */
    @ParameterizedTest
    @CsvSource({"1, 0.6", "5, 4.0"})
    void inOnePlaceTheMeanWaitIsErlangCs(int crews, double load) {
        Random random = new Random(crews);
        double work = 30 * MINUTE;
        List<Call> calls = new ArrayList<>();
        for (double time = 0; calls.size() < 200_000; time -= work / load * Math.log(1 - random.nextDouble())) {
            calls.add(new Call(
                    "c" + calls.size(), 7, (long) time, (long) (-work * Math.log(1 - random.nextDouble())), 0, null));
        }
        double blocked = 1;
        for (int servers = 1; servers <= crews; servers++) {
            blocked = load * blocked / (servers + load * blocked);
        }
        double mustWait = blocked / (1 - load / crews * (1 - blocked));
        List<LineResult> result = List.of(Simulation.run(
                new LineLog(
                        "a",
                        calls,
                        IntStream.range(0, crews)
                                .mapToObj(i -> Shift.always("s" + i, 7))
                                .toList()),
                Travel.at(60),
                BOUNDED));
        ResponseFigures figures = ResponseFigures.of(result, 0.0);
        assertThat(figures.mean()).isCloseTo(mustWait * 30 / (crews - load), withinPercentage(5));
        assertThat(1 - figures.shareWithin()).isCloseTo(mustWait, withinPercentage(2));
        assertThat(FleetFigures.of(result).shareWorking()).isCloseTo(load / crews, withinPercentage(2));
        assertThat(FleetFigures.of(result).growingQueues()).isEmpty();
    }

    @Test
    void aCrewDrivesWorksAndStaysOrIsCaughtOnItsWayBack() {
        Call[] calls = {call("a", 30, 0, 10), call("b", 12, 50, 10)};
        List<Shift> van = List.of(Shift.always("van", 0));
        LineResult staying = run(Travel.at(60), BOUNDED, van, calls);
        assertThat(minutes(staying)).containsExactly(30.0, 18.0);
        assertThat(FleetFigures.of(List.of(staying)))
                .isEqualTo(new FleetFigures(48, 0, 0, 48 / 78.0, 20 / 78.0, 10 / 78.0, Map.of()));
        assertThat(minutes(
                        run(new Travel(Travel.at(60).world(), Travel.After.RETURN, 15_000, null), BOUNDED, van, calls)))
                .containsExactly(30.0, 8.0);
    }

    @Test
    void aDivertedCrewTurnsWhereItIs() {
        LineResult result = run(
                Travel.at(60),
                NEAREST.withDivertSaving(1),
                List.of(Shift.always("van", 0)),
                call("far", 40, 0, 5),
                call("near", 6, 10, 5));
        assertThat(minutes(result)).containsExactly(53.0, 4.0);
        assertThat(result.responses()).extracting(Response::moves).containsExactly(1, 0);
    }

    @Test
    void aCrewFinishesItsCallAfterItsShiftAndTakesNoOther() {
        assertThat(minutes(run(
                        Travel.at(60),
                        BOUNDED,
                        List.of(new Shift("van", 0, 0, 20 * MINUTE), new Shift("van", 0, 25 * MINUTE, 60 * MINUTE)),
                        call("a", 10, 0, 30),
                        call("b", 5, 1, 5),
                        call("c", 50, 2, 5))))
                .containsExactly(10.0, 44.0, 93.0);
    }

    @Test
    void callsThatNobodyCanReachEndTheRunWithACount() {
        ResponseFigures figures = ResponseFigures.of(
                List.of(run(
                        Travel.at(60),
                        BOUNDED.withMaxDistance(10),
                        List.of(Shift.always("van", 0)),
                        call("far", 50, 0, 5),
                        new Call("impatient", 60, 0, 0, 0, 3 * MINUTE),
                        call("near", 5, 1_000_000, 5))),
                10.0);
        assertThat(List.of(figures.neverReached(), figures.gaveUp())).containsExactly(2L, 1L);
        assertThat(figures.shareWithin()).isEqualTo(1 / 3.0);
    }

    @Test
    void firstComeFirstServedFallsBehindWhereNearestFirstKeepsUp() {
        LineLog log = RoadLog.EVEN.generate(30, 1500, 20, 1);
        List<LineResult> inOrder = List.of(Simulation.run(log, Travel.at(60), BOUNDED));
        List<LineResult> nearest = List.of(
                Simulation.run(log, Travel.at(60), NEAREST.withWaitWeight(0.1).withDivertSaving(2)));
        assertThat(FleetFigures.of(inOrder).growingQueues()).containsOnlyKeys(RoadLog.LINE);
        assertThat(FleetFigures.of(nearest).growingQueues()).isEmpty();
        assertThat(ResponseFigures.of(nearest, null).meanMinutes())
                .isLessThan(ResponseFigures.of(inOrder, null).meanMinutes() / 4);
    }
}
