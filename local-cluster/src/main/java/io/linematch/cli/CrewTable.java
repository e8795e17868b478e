package io.linematch.cli;

import io.linematch.analysis.plan.Periods;
import io.linematch.analysis.plan.Roster;
import io.linematch.analysis.simulation.Shift;
import io.linematch.analysis.terminal.Terminal;
import io.linematch.logs.input.CsvFile;
import io.linematch.logs.input.Units;
import io.linematch.matcher.Direction;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/** Crews as a table that {@code simulate} reads. It has only the columns that some crew needs. */
final class CrewTable {
    private static final List<String> HEADER =
            List.of("line", "id", "position", "capacity", "direction", "skills", "from", "to");
    private static final int ALWAYS_WRITTEN = 4;

    private final List<List<String>> rows = new ArrayList<>();

    void add(String line, Roster roster) {
        Periods periods = roster.periods();
        for (int period = 0; period < periods.count(); period++) {
            for (Shift crew : roster.crews().get(period)) {
                boolean always = periods.starts().isEmpty();
                Direction direction = crew.direction();
                rows.add(List.of(
                        line,
                        crew.crew(),
                        Units.OF_EVENTS.spellPosition(crew.position()),
                        "1",
                        direction == null ? "" : direction.label(),
                        String.join(";", crew.skills()),
                        always ? "" : periods.start(period).toString(),
                        always ? "" : periods.end(period).toString()));
            }
        }
    }

    int size() {
        return rows.size();
    }

    /** Returns the header, and then the rows. */
    List<List<String>> cells() {
        List<Integer> columns = IntStream.range(0, HEADER.size())
                .filter(column -> column < ALWAYS_WRITTEN
                        || rows.stream().anyMatch(row -> !row.get(column).isEmpty()))
                .boxed()
                .toList();
        return Stream.concat(Stream.of(HEADER), rows.stream())
                .map(row -> columns.stream().map(row::get).toList())
                .toList();
    }

    void write(Path out, Terminal terminal) throws IOException {
        int position = HEADER.indexOf("position");
        OutputFiles.writeTable(
                out,
                cells().stream()
                        .map(row -> IntStream.range(0, row.size())
                                .mapToObj(
                                        column -> column == position ? row.get(column) : CsvFile.text(row.get(column)))
                                .toList())
                        .toList(),
                terminal);
    }
}
