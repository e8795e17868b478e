package io.linematch.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class AssignmentViewTest {
    private AssignmentView view = new AssignmentView();

    private List<Assignment> accept(long seq, boolean last, AssignmentType type, String request, String server) {
        return view.accept(new Assignment(
                type, "a", 0, seq, seq, last, request, server, null, null, null, null, 0.0, 0.0, null, null));
    }

    @Test
    void appliesAStepOnlyWhenItIsWhole() {
        accept(1, true, AssignmentType.assigned, "x", "east");
        assertThat(accept(2, false, AssignmentType.assigned, "y", "east")).isEmpty();
        assertThat(view.matching("a")).isEqualTo(Map.of("x", "east"));
        assertThat(accept(3, true, AssignmentType.reassigned, "x", "west")).hasSize(2);
        assertThat(view.matching("a")).isEqualTo(Map.of("x", "west", "y", "east"));
    }

    @Test
    void ignoresRepeatsAndReportsGaps() {
        accept(1, true, AssignmentType.assigned, "x", "east");
        accept(2, true, AssignmentType.waiting, "x", null);
        assertThat(accept(1, true, AssignmentType.assigned, "x", "east")).isEmpty();
        assertThatThrownBy(() -> accept(4, true, AssignmentType.assigned, "x", "west"))
                .hasMessageContaining("seq 4 came where 3 was due");
        assertThat(view.serverOf("a", "x")).isEmpty();
    }

    @Test
    void aClosedLineStartsAgain() {
        accept(1, true, AssignmentType.assigned, "x", "east");
        accept(2, true, AssignmentType.closed, null, null);
        assertThat(accept(2, true, AssignmentType.closed, null, null)).isEmpty();
        accept(1, true, AssignmentType.assigned, "y", "west");
        assertThat(view.matching("a")).isEqualTo(Map.of("y", "west"));
    }

    private static Assignment assigned(long seq, boolean last, String request, String server) {
        return new Assignment(
                AssignmentType.assigned,
                "a",
                0,
                seq,
                seq,
                last,
                request,
                server,
                null,
                null,
                null,
                null,
                0.0,
                0.0,
                null,
                null);
    }

    @Test
    void aLaterGenerationReplacesALineWhoseCloseWasLostAndAnEarlierOneIsARepeat() {
        List<Assignment> monday = List.of(assigned(1, true, "m1", "mon"), assigned(2, true, "m2", "mon"));
        monday.forEach(event -> view.accept(event, 1));
        assertThatThrownBy(() -> view.accept(assigned(2, true, "t2", "tue"), 7))
                .hasMessageContaining("where 1 was due");
        assertThat(view.accept(assigned(1, true, "t1", "tue"), 7)).hasSize(1);
        monday.forEach(event -> assertThat(view.accept(event, 1)).isEmpty());
        assertThat(view.matching("a")).isEqualTo(Map.of("t1", "tue"));
    }

    @Test
    void aLifeCarriesOnWhenItsRecordsGainTheHeader() {
        view.accept(assigned(1, true, "x", "east"));
        assertThat(view.accept(assigned(1, true, "x", "east"), 0)).isEmpty();
        view.accept(assigned(2, true, "y", "west"), 0);
        assertThat(view.matching("a")).hasSize(2);
    }

    @Test
    void aViewSavedInMidStepCarriesOn() throws IOException {
        view.accept(assigned(1, true, "x", "east"), 3);
        view.accept(assigned(2, false, "y", "west"), 3);
        ByteArrayOutputStream saved = new ByteArrayOutputStream();
        view.save(saved);
        view = AssignmentView.restore(new ByteArrayInputStream(saved.toByteArray()));
        assertThat(view.accept(assigned(3, true, "z", "west"), 3)).hasSize(2);
        assertThat(view.matching("a")).containsOnlyKeys("x", "y", "z");
        assertThatThrownBy(() ->
                        AssignmentView.restore(new ByteArrayInputStream(saved.toByteArray(), 0, saved.size() - 1)))
                .isInstanceOf(IOException.class);
    }

    @Test
    void aSeededViewSkipsWhatTheStateHolds() {
        view.seed(Stream.of(
                        "'type':'request','generation':3,'request':'x','server':'east'",
                        "'type':'request','generation':1,'request':'stale','server':'east'",
                        "'type':'region','generation':3,'seq':40")
                .map(fields -> Codec.lineStates()
                        .decode(("{'line':'a','region':0," + fields + "}")
                                .replace('\'', '"')
                                .getBytes(UTF_8)))
                .toList());
        assertThat(view.accept(assigned(40, true, "gone", "west"), 3)).isEmpty();
        view.accept(assigned(41, true, "y", "west"), 3);
        assertThat(view.matching("a")).isEqualTo(Map.of("x", "east", "y", "west"));
    }
}
