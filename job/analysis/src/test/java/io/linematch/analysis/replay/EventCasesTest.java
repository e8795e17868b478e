package io.linematch.analysis.replay;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.linematch.analysis.result.LineViews;
import io.linematch.analysis.result.Outcomes;
import io.linematch.analysis.result.RunFigures;
import io.linematch.analysis.result.Summary;
import io.linematch.analysis.terminal.ProgressBar;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.events.LineOptions;
import io.linematch.events.route.Routes;
import io.linematch.logs.input.JsonLines;
import io.linematch.logs.input.TextFile;
import io.linematch.logs.input.Units;
import io.linematch.matcher.QueueOrder;
import io.linematch.matcher.Settings;
import io.linematch.schemas.Assignment;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.StringWriter;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Small inputs on which release 1.1 went wrong. */
class EventCasesTest {
    private record Run(List<Assignment> changes, String summary) {}

    private static Run run(String name, int rejections) throws IOException {
        return run(name, rejections, Settings.defaults());
    }

    private static Run run(String name, int rejections, Settings settings) throws IOException {
        StringWriter summary = new StringWriter();
        Terminal terminal = new Terminal(new PrintWriter(summary), new PrintWriter(new StringWriter()));
        TextFile file = TextFile.open(Path.of("src/test/resources/cases/events", name + ".jsonl"), null, null);
        List<Assignment> changes = new ArrayList<>();
        RunFigures figures = new RunFigures();
        LineViews views = new LineViews(List.of(figures));
        new DirectEngine()
                .run(
                        new JsonLines(file, Routes.NONE),
                        new LineOptions().with(settings),
                        new ProgressBar(terminal, name, 0),
                        Outcomes.all(List.of(views, figures, outcome -> changes.addAll(outcome.changes()))));
        views.finish();
        Summary.print(figures, null, Units.OF_EVENTS, terminal);
        assertThat(figures.rejected()).isEqualTo(rejections);
        return new Run(changes, summary.toString());
    }

    @Test
    void nobodyWhoIsAboutToExpireGetsAServer() throws IOException {
        assertThat(run("expired-gets-a-server", 0).changes())
                .filteredOn(change -> change.getServer() != null)
                .extracting(Assignment::getRequest)
                .containsExactly("a", "c");
    }

    @Test
    void aRetirementLeavesTheLatestTheFirstToMakeWay() throws IOException {
        assertThat(run("retire-changes-victim", 0).changes())
                .filteredOn(change -> "preempted".equals(change.getReason()))
                .extracting(Assignment::getRequest)
                .containsExactly("new");
    }

    @Test
    void aRejectedPinTakesNoStepAndMayBeSentAgain() throws IOException {
        assertThat(run("rejected-pin", 1).changes())
                .filteredOn(change -> "pinned".equals(change.getReason()))
                .extracting(Assignment::getRequest, Assignment::getServer, Assignment::getStep)
                .containsExactly(tuple("b", "van", 7L));
    }

    @Test
    void oneMoveAStepStillMakesASwap() throws IOException {
        Run run = run("one-move-stuck", 0);
        assertThat(run.summary()).contains("0 against an optimum of 0").doesNotContain("unbounded");
        assertThat(run.changes())
                .filteredOn(change -> "repair".equals(change.getReason()))
                .extracting(Assignment::getStep)
                .containsExactly(8L, 9L);
    }

    @Test
    void aLineThatStaysOverItsBoundWithNoOutputIsStillNamed() throws IOException {
        assertThat(run("silent-over-bound", 0).summary())
                .contains("2 steps ended over the cost bound", "200 against an optimum of 0,")
                .doesNotContain("unbounded");
    }

    @Test
    void theNearestIsServedWhenAskedForAndTheSummaryAdvisesIt() throws IOException {
        assertThat(run("crossing", 0).summary()).contains("total 198,", "--queue-order distance");
        // The file pins the request that the order of arrival serves, and that one now still waits.
        assertThat(run("crossing", 1, Settings.defaults().withQueueOrder(QueueOrder.DISTANCE))
                        .summary())
                .contains("total 2,")
                .doesNotContain("--queue-order");
    }
}
