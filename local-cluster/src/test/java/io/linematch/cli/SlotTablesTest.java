package io.linematch.cli;

import static java.util.Objects.requireNonNullElse;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Diaries as people keep them in tables. */
class SlotTablesTest {
    @TempDir
    Path folder;

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
        slot-range    |                                                          | 0 | A b              | each stands for its start
        slot-hhmm     | --time-numbers hhmm                                      | 0 | A c              |
        skipped-hour  | --time-zone Europe/Berlin                                | 1 | A b              | does not exist in Europe/Berlin
        date-column   | --server-position time --request-position time           | 0 | A mon            | pass --server-position date+time
        date-column   | --server-position date+time --request-position date+time | 0 | A tue            |
        party         |                                                          | 0 | family s1        | a request takes one place
        no-end        |                                                          | 0 | A c1             | 1 of 2 rows have none
        double        |                                                          | 0 | A s0900, B s0915 | read as slots
        moved-back    |                                                          | 0 | A s0900, B s0915 |
        past          |                                                          | 0 | A s1400          |
""")
    void eachBookingGetsTheSlotThatIsMeant(String name, String flags, int status, String slots, String note)
            throws IOException {
        Path tables = Cli.example("slots/" + name);
        Cli result = Cli.runTables(
                        tables.resolve("slots.csv"),
                        tables.resolve("bookings.csv"),
                        folder,
                        flags == null ? new String[0] : flags.split(" ", -1))
                .expect(status);
        assertThat(Traffic.read(folder.resolve("events.jsonl")).stream()
                        .filter(change -> change.getServer() != null)
                        .map(change -> change.getRequest() + " " + change.getServer())
                        .collect(Collectors.joining(", ")))
                .isEqualTo(slots);
        assertThat(result.err()).contains(requireNonNullElse(note, ""));
    }

    @Test
    void anHourThatComesTwiceStopsTheRun() {
        Path tables = Cli.example("slots/repeated-hour");
        assertThat(Cli.runTables(
                                tables.resolve("slots.csv"),
                                tables.resolve("bookings.csv"),
                                folder,
                                "--time-zone",
                                "Europe/London")
                        .expect(2)
                        .err())
                .contains("comes twice in Europe/London");
    }
}
