package io.linematch.logs;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.events.LineOptions;
import io.linematch.events.Translation;
import io.linematch.events.UserError;
import io.linematch.logs.input.Input;
import io.linematch.logs.input.InputScan;
import io.linematch.matcher.LineMatcher;
import io.linematch.matcher.Policy;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.Settings;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.Rejection;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import picocli.CommandLine;

/**
 * Two tables, read and then matched under {@code greedy}, so that a test sees what each row was taken for.
 *
 * @param status as the command's: 1 if a row is rejected, and 2 if a table cannot be read
 * @param err the notes and the rejections, or the error
 */
record MatchedTables(int status, String err, List<Assignment> events, List<Rejection> rejections) {
    static MatchedTables of(Path servers, Path requests, String... flags) throws IOException {
        InputOptions tables = new InputOptions();
        LineOptions lines = new LineOptions();
        new CommandLine(tables)
                .addMixin("lines", lines)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .parseArgs(Stream.concat(
                                Stream.of("--servers", servers.toString(), "--requests", requests.toString()),
                                Stream.of(flags))
                        .toArray(String[]::new));
        try {
            return match(tables.open(), lines.checkedSettings().resolution());
        } catch (UserError | IllegalArgumentException e) {
            return new MatchedTables(2, e.getMessage(), List.of(), List.of());
        }
    }

    private static MatchedTables match(Input input, Double resolution) throws IOException {
        InputScan scan = InputScan.of(input, resolution);
        Settings settings = Settings.defaults().withPolicy(Policy.GREEDY).withResolution(scan.resolution());
        Map<String, LineMatcher> lines = new HashMap<>();
        List<Assignment> events = new ArrayList<>();
        List<Rejection> rejections = new ArrayList<>();
        input.read(record -> {
            LineEvent event = record.event();
            try {
                if (event == null) {
                    rejections.add(record.rejection());
                    return;
                }
                lines.computeIfAbsent(event.getLine(), name -> new LineMatcher(settings))
                        .apply(Translation.toEvent(event))
                        .forEach(change ->
                                events.add(Translation.toAssignment(event.getLine(), event.getTime(), change)));
            } catch (RejectedEventException e) {
                rejections.add(record.rejection(e.code(), e.getMessage()));
            }
        });
        String err = Stream.of(
                        input.notes().stream(),
                        scan.notes().stream().filter(note -> !note.startsWith("using")),
                        rejections.stream()
                                .map(each -> each.getFile() + " row " + each.getRow() + ": " + each.getMessage()))
                .flatMap(each -> each)
                .collect(Collectors.joining("\n"));
        return new MatchedTables(rejections.isEmpty() ? 0 : 1, err, events, rejections);
    }

    MatchedTables expect(int wanted) {
        assertThat(status).as(err).isEqualTo(wanted);
        return this;
    }

    /** Returns each assignment as its request, its server and its distance. */
    List<String> assigned() {
        return events.stream()
                .filter(event -> event.getServer() != null)
                .map(event -> event.getRequest() + " " + event.getServer() + " " + Messages.spell(event.getDistance()))
                .toList();
    }
}
