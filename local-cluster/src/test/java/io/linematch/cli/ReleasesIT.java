package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.cli.engine.LocalFlink;
import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.AssignmentView;
import io.linematch.schemas.LineEvent;
import java.io.BufferedInputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.EnumSet;
import java.util.List;
import java.util.Optional;
import java.util.TreeMap;
import java.util.stream.Stream;
import org.apache.flink.runtime.checkpoint.Checkpoints;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Each release's own jars, beside today's job. */
class ReleasesIT {
    @TempDir
    Path folder;

    @ParameterizedTest
    @ValueSource(strings = {"1.0.0", "1.1.0", "1.2.0", "1.3.0"})
    void itsClientsWorkOnALineThatUsesEveryEvent(String release) throws Exception {
        List<LineEvent> events = new ArrayList<>(Traffic.dispatch("dispatch", Settings.defaults(), 600));
        try (TestKafka kafka = new TestKafka(folder);
                LocalFlink flink = kafka.start(kafka.jobOptions(), null)) {
            flink.awaitRunning();
            kafka.send(events);
            events.add(Translation.toRecord("dispatch", Event.request("from a release", 5)));
            AssignmentView view = new AssignmentView();
            Traffic.expected(events).get("dispatch/0").forEach(view::accept);
            assertThat(Await.output(Programs.java(
                            Programs.classPathOf(release), ReleasedPrograms.class.getName(), "client", kafka.address)))
                    .contains(new TreeMap<>(view.matching("dispatch")).toString());
            assertThat(kafka.assignments())
                    .extracting(Assignment::getReason)
                    .contains("expired", "preempted", "displaced", "pinned");
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.0.0", "1.1.0", "1.2.0", "1.3.0"})
    void itsRetainedCheckpointRestoresWithRecordsInFlight(String release) throws Exception {
        List<LineEvent> events = Traffic.policies(EnumSet.range(Policy.RECOURSE, Policy.BOUNDED), 2400, 1500);
        Path checkpoints = folder.resolve("released");
        try (TestKafka kafka = new TestKafka(folder)) {
            kafka.send(events);
            Process job = Programs.java(
                            Programs.classPathOf(release),
                            ReleasedPrograms.class.getName(),
                            "job",
                            kafka.address,
                            checkpoints.toString())
                    .redirectErrorStream(true)
                    .redirectOutput(folder.resolve("job.log").toFile())
                    .start();
            try {
                Await.until(
                        "a checkpoint with records in flight",
                        () -> withRecordsInFlight(checkpoints).isPresent()
                                && !kafka.assignments().isEmpty());
            } finally {
                job.destroyForcibly().waitFor();
            }
            // The last checkpoint is the one whose output is committed, or about to be.
            Path last = metadata(checkpoints).get(0);
            assertThat(withRecordsInFlight(checkpoints))
                    .as("the job was still behind")
                    .contains(last);
            try (LocalFlink flink = kafka.start(kafka.jobOptions(), last)) {
                List<Assignment> expected = Traffic.expected(events).values().stream()
                        .flatMap(List::stream)
                        .toList();
                flink.awaitRunning();
                Await.until("the output", () -> {
                    flink.checkRuns();
                    return Upgraded.steps(kafka.assignments()).containsAll(Upgraded.steps(expected));
                });
                Upgraded.check(kafka.assignments(), expected, events);
            }
        }
    }

    /** Returns the checkpoints, the last first. */
    private static List<Path> metadata(Path checkpoints) throws IOException {
        try (Stream<Path> files =
                Files.find(Files.createDirectories(checkpoints), 3, (file, attributes) -> file.endsWith("_metadata"))) {
            return files.sorted(Comparator.comparingInt(file -> -Integer.parseInt(
                            file.getParent().getFileName().toString().substring("chk-".length()))))
                    .toList();
        } catch (UncheckedIOException beingWritten) {
            return List.of();
        }
    }

    private static Optional<Path> withRecordsInFlight(Path checkpoints) throws IOException {
        for (Path file : metadata(checkpoints)) {
            try (DataInputStream in = new DataInputStream(new BufferedInputStream(Files.newInputStream(file)))) {
                if (Checkpoints.loadCheckpointMetadata(
                                in,
                                ReleasesIT.class.getClassLoader(),
                                file.getParent().toString())
                        .getOperatorStates()
                        .stream()
                        .flatMap(operator -> operator.getStates().stream())
                        .anyMatch(state -> state.getInputChannelState().hasState()
                                || state.getResultSubpartitionState().hasState())) {
                    return Optional.of(file);
                }
            }
        }
        return Optional.empty();
    }
}
