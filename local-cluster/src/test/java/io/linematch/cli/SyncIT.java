package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.cli.engine.LocalFlink;
import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import java.io.IOException;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** `sync` and `send --wait` against a running job and a real database. */
class SyncIT {
    private static final String SEATS =
            "SELECT request, server, note FROM linematch_assignments WHERE line = 'a' ORDER BY request";

    @TempDir
    Path folder;

    private TestKafka kafka;
    private TestDatabase database;

    @Test
    void sqlite() throws Exception {
        check("sqlite");
    }

    @Test
    @Tag("outside-tools")
    void postgresql() throws Exception {
        check("postgresql");
    }

    private void check(String kind) throws Exception {
        try (TestKafka broker = new TestKafka(folder);
                TestDatabase empty = new TestDatabase(kind, folder);
                LocalFlink flink = broker.start(broker.jobOptionsWithAll(), null)) {
            kafka = broker;
            database = empty;
            flink.awaitRunning();
            aSwapKeepsTheUsersConstraintAndColumn();
            aRefusedStepStopsItAndIsNotSkipped();
            noIdBlocksIt(kind);
            aLostBeginningIsTakenFromTheStateTopic();
        }
    }

    private void aSwapKeepsTheUsersConstraintAndColumn() throws Exception {
        database.execute(
                "CREATE TABLE linematch_assignments (line TEXT, request TEXT, server TEXT, note TEXT, PRIMARY KEY (line, request), UNIQUE (line, server))");
        send(
                0,
                Event.open(Settings.defaults().withPolicy(Policy.BOUNDED)),
                Event.server("west", 0, 1),
                Event.server("east", 10, 1),
                Event.request("first", 6),
                Event.request("second", 5));
        sync().expect(0);
        database.execute("UPDATE linematch_assignments SET note = 'for ' || request");
        assertThat(database.rows(SEATS)).containsExactly("first east for first", "second west for second");
        send(0, Event.updateRequest("second", 10.0));
        assertThat(sync().expect(0).out()).contains("Applied 2 changes");
        assertThat(database.rows(SEATS)).containsExactly("first west for first", "second east for second");
        assertThat(sync().expect(0).out()).contains("Applied 0 changes");
    }

    private void aRefusedStepStopsItAndIsNotSkipped() throws Exception {
        database.execute("CREATE UNIQUE INDEX one_waits ON linematch_assignments (line) WHERE server IS NULL");
        assertThat(send(
                                1,
                                Event.request("third", 1),
                                Event.release("nobody"),
                                Event.request("fourth", 1),
                                Event.release("third"))
                        .out())
                .contains("nobody");
        send(0, Event.request("fifth", 1));
        assertThat(sync().expect(2).err()).contains("the database refuses step 8 of line 'a'");
        assertThat(database.rows(SEATS)).hasSize(3).contains("third null null");
        database.execute("DROP INDEX one_waits");
        sync().expect(0);
        assertThat(database.rows("SELECT request, type FROM linematch_history WHERE step > 6 ORDER BY id"))
                .containsExactly("third waiting", "fourth waiting", "third released", "fifth waiting");
    }

    private void noIdBlocksIt(String kind) throws Exception {
        String wide = new Random(1)
                .ints(1000, 0x4e00, 0x9000)
                .collect(StringBuilder::new, StringBuilder::appendCodePoint, StringBuilder::append)
                .toString();
        send(
                0,
                Stream.of("nul\0a", "nul\0b", wide + "a", wide + "b", "'); DROP TABLE linematch_assignments; --")
                        .map(id -> Event.request(id, 1))
                        .toArray(Event[]::new));
        assertThat(sync().expect(0).err().contains("SHA-256")).isEqualTo(kind.equals("postgresql"));
        assertThat(database.rows(SEATS))
                .hasSize(9)
                .doesNotHaveDuplicates()
                .contains("'); DROP TABLE linematch_assignments; -- null null");
    }

    private void aLostBeginningIsTakenFromTheStateTopic() throws Exception {
        send(0, Event.release("first"));
        kafka.expire(TestKafka.TOPICS.assignments);
        send(0, Event.release("fifth"));
        assertThat(sync().expect(0).err()).contains("Starting from linematch.state");
        assertThat(database.rows(SEATS)).hasSize(7).contains("fourth west null", "second east for second");
        send(0, Event.close());
        sync().expect(0);
        assertThat(database.rows(SEATS)).isEmpty();
    }

    /** The topics of one checkpoint are committed a moment apart, so a second round makes sure of the first. */
    private Cli send(int status, Event... events) throws IOException {
        Path file = Traffic.write(
                folder.resolve("events.jsonl"),
                Stream.of(events).map(event -> Translation.toRecord("a", event)).toList());
        Cli sent = Cli.run("send", "--wait", "--bootstrap-servers", kafka.address, file)
                .expect(status);
        Traffic.write(file, List.of(Translation.toRecord("other", Event.server("s", 0, 1))));
        Cli.run("send", "--wait", "--bootstrap-servers", kafka.address, file).expect(0);
        return sent;
    }

    private Cli sync() {
        return Cli.run(
                "sync", "--history", "--stop-at-end", "--jdbc", database.url, "--bootstrap-servers", kafka.address);
    }
}
