package io.linematch.analysis.simulation;

import static java.util.Objects.requireNonNullElse;

import io.linematch.analysis.result.LocalLines;
import io.linematch.analysis.result.Outcome;
import io.linematch.analysis.result.Outcomes;
import io.linematch.events.Translation;
import io.linematch.logs.input.CsvFile;
import io.linematch.logs.input.InputRecord;
import io.linematch.logs.input.Units;
import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import io.linematch.matcher.Limits;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.WireFormat;
import java.io.BufferedOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.function.Predicate;

/** A simulation that keeps what was sent and what came of each call, and tells of the matcher's answers as a replay would. */
public final class RecordedRun {
    public static final String ARRIVALS = "arrivals.jsonl";
    public static final String RESPONSES = "responses.csv";

    private static final int BUFFER = 1 << 16;

    private final Codec<LineEvent> codec = Codec.lineEvents();
    private final LocalLines matcher =
            new LocalLines(Settings.defaults(), Limits.defaults().withWaiting(Integer.MAX_VALUE));
    private final Settings settings;
    private final Outcomes outcomes;
    private final Runnable callCame;

    public RecordedRun(Settings settings, Outcomes outcomes, Runnable callCame) {
        this.settings = settings;
        this.outcomes = outcomes;
        this.callCame = callCame;
    }

    /** Simulates the lines one after another, and writes both files. Only the wanted lines keep their crews' paths. */
    public List<LineResult> run(
            List<LineLog> lines, Travel travel, Predicate<String> withPaths, Units units, Path folder)
            throws IOException {
        List<LineResult> results = new ArrayList<>();
        try (OutputStream arrivals =
                new BufferedOutputStream(Files.newOutputStream(folder.resolve(ARRIVALS)), BUFFER)) {
            for (LineLog log : lines) {
                Recording rule = new Recording(log.line(), arrivals);
                // With its settings in the file, a replay needs no flags.
                rule.record(Event.open(travel.on(log.line()).forMatcher(settings)));
                results.add(Simulation.run(log, travel, rule, new LineResult(log.line(), withPaths.test(log.line()))));
            }
        }
        writeResponses(results, units, folder.resolve(RESPONSES));
        return results;
    }

    private final class Recording implements DispatchRule {
        private final String line;
        private final OutputStream arrivals;

        Recording(String line, OutputStream arrivals) {
            this.line = line;
            this.arrivals = arrivals;
        }

        @Override
        public void apply(Event event, Orders orders) {
            Outcome outcome = record(event);
            outcome.changes()
                    .forEach(change -> DispatchRule.pass(
                            change.getRequest(),
                            change.getServer(),
                            change.getType() == AssignmentType.released,
                            orders));
            outcome.orders()
                    .forEach(order -> DispatchRule.pass(
                            order.getType(),
                            order.getServer(),
                            order.getPosition(),
                            order.getDirection() == null ? null : Direction.of(order.getDirection()),
                            orders));
            if (event.type() == Event.Type.REQUEST) {
                callCame.run();
            }
        }

        @Override
        public boolean isFleet() {
            return settings.policy() == Policy.SOONEST;
        }

        @Override
        public OptionalLong nextTick() {
            return matcher.nextTick(line);
        }

        Outcome record(Event event) {
            LineEvent record = Translation.toRecord(line, event);
            try {
                arrivals.write(codec.encode(record, WireFormat.JSON));
                arrivals.write('\n');
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
            Outcome outcome = matcher.apply(record, InputRecord.clockOf(record), rejection -> {
                throw rejection;
            });
            outcomes.handled(outcome);
            return outcome;
        }
    }

    private static void writeResponses(List<LineResult> results, Units units, Path file) throws IOException {
        boolean observed = results.stream()
                .flatMap(line -> line.responses().stream())
                .anyMatch(response -> !Double.isNaN(response.call().observed()));
        try (CsvFile table = new CsvFile(file)) {
            List<String> header = List.of(
                    "line",
                    "request",
                    "server",
                    "response_minutes",
                    "moves",
                    "position",
                    "status",
                    "time",
                    "priority",
                    "distance",
                    "observed_minutes");
            int width = header.size() - (observed ? 0 : 1);
            table.write(header.subList(0, width));
            for (LineResult line : results) {
                for (Response response : line.responses()) {
                    Call call = response.call();
                    table.write(List.of(
                                    CsvFile.text(line.line()),
                                    CsvFile.text(call.id()),
                                    CsvFile.text(requireNonNullElse(response.crew(), "")),
                                    response.isReached() ? minutes(response.minutes()) : "",
                                    Integer.toString(response.moves()),
                                    Messages.spell(call.position()),
                                    response.isReached() ? "reached" : response.gaveUp() ? "gave_up" : "never_reached",
                                    units.clock().spell((double) call.time() / 1000, units.zone()),
                                    Integer.toString(call.priority()),
                                    response.isReached() ? Messages.spell(response.driven()) : "",
                                    minutes(call.observed()))
                            .subList(0, width));
                }
            }
        }
    }

    private static String minutes(double minutes) {
        return Double.isNaN(minutes) ? "" : Messages.spell(Math.rint(1e5 * minutes) / 1e5);
    }
}
