package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.linematch.broker.Ports;
import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.schemas.LineEvent;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.apache.avro.Schema;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class CommandLineTest {
    @TempDir
    Path folder;

    private Cli run(String events, String... flags) throws IOException {
        Path input = Files.writeString(folder.resolve("in.jsonl"), events.replace('\'', '"'));
        return Cli.run(Stream.concat(
                        Stream.of("run", "--engine", "direct", "--input", input, "--out", folder), Stream.of(flags))
                .toArray());
    }

    @ParameterizedTest
    @CsvSource({
        "run --imput x, --input",
        "rnu, linematch run",
        "run, --servers and --requests",
        "run --input absent.jsonl, does not exist",
        "demo --engine direct --out target/mistake --t 0.5, from 1 to 10",
        "run --epsilon lots, 'lots'",
        "up --data target/mistake --kafka-port 0, from 1 to 65535"
    })
    void aMistakeGetsAHintAndNoStackTrace(String words, String hint) {
        assertThat(Cli.run((Object[]) words.split(" ", -1)).expect(2).err())
                .contains(hint)
                .doesNotContain("\tat ");
    }

    @ParameterizedTest
    @ValueSource(strings = {"demo", "run", "simulate", "compare", "plan", "up", "send", "watch", "show", "report"})
    void helpHasExamples(String command) {
        assertThat(Cli.run(command, "--help").expect(0).out()).contains("Examples:", "  linematch " + command);
    }

    @Test
    void idsStayText() throws IOException {
        Cli result = run("""
                {'type':'server','line':'@line','id':'=1+1','position':0}
                {'type':'request','line':'@line','id':'</script><b>','position':-1}
                {'type':'release','line':'@line','id':'\\u001b[2J'}
                """).expect(1);
        assertThat(result.err()).contains("\\u001b[2J").doesNotContain("\033");
        assertThat(Files.readAllLines(folder.resolve("assignments.csv")).get(1))
                .startsWith("'@line,</script><b>,'=1+1,1,-1,");
        assertThat(Files.readString(folder.resolve("report.html"))).doesNotContain("<b>");
    }

    @Test
    void aCutLinesCostStandsBesideItsUncutOptimum() throws IOException {
        Cli result = run("""
                {'type':'server','line':'a','id':'near','position':9}
                {'type':'server','line':'a','id':'far','position':19}
                {'type':'request','line':'a','id':'r','position':11}
                """, "--regions", "10").expect(0);
        assertThat(result.out()).contains("costs 8 as cut; its uncut optimum is 2");
    }

    @Test
    void anInputIsNeverOverwritten() throws IOException {
        Path input = Files.writeString(folder.resolve("events.jsonl"), "mine");
        Cli.run("run", "--engine", "direct", "--input", input, "--out", folder).expect(2);
        assertThat(input).hasContent("mine");
    }

    @Test
    void compareOverridesTheFilesPolicy() throws IOException {
        Path input = Traffic.write(
                folder.resolve("in.jsonl"),
                Traffic.line("a", Settings.defaults().withPolicy(Policy.OFFLINE).withT(1.0), 200, 200));
        String table =
                Cli.run("compare", "--input", input, "--out", folder).expect(0).out();
        assertThat(table)
                .containsPattern("offline .* 1.000 +1.000 +1.000 ")
                .containsPattern("greedy .* 0.000 +0 ")
                .containsPattern("bounded .* 1.0\\d\\d +1.(0\\d\\d|100) ")
                .contains("--epsilon 0.02", "--min-saving", "--moves-per-event 4");
    }

    @Test
    void theLibraryExampleSwaps() throws Exception {
        assertThat(Await.output(Programs.java(examples.Library.class)))
                .contains("REASSIGNED first to west", "cost 7.0, optimum 7.0");
    }

    private Cli example(String command, String name) {
        return Cli.run(
                        command,
                        "--engine",
                        "direct",
                        "--input",
                        Cli.example("events/" + name + ".jsonl"),
                        "--out",
                        folder)
                .expect(0);
    }

    @Test
    void aStepWithNoOutputStillChangesTheTotals() {
        assertThat(example("run", "stale-optimum").out()).contains("10 against an optimum of 1:");
        assertThat(example("compare", "stale-optimum").out()).containsPattern("greedy .* 10.000 +10.000 ");
    }

    @Test
    void compareGivesEveryPolicyTheSameCuts() {
        assertThat(example("compare", "compare-cut").out()).containsPattern("capped +39 .*epsilon 0.01, the nearest");
    }

    @Test
    void aRedeliveredRequestDoesNotComeBack() throws IOException {
        assertThat(example("run", "redelivered").out()).contains(" 0 still waiting", "1 repeat ignored");
        assertThat(Files.readAllLines(folder.resolve("assignments.csv")))
                .hasSize(2)
                .last()
                .asString()
                .startsWith("A,b,s,");
    }

    @Test
    void oddValuesInAnyFieldAreUsedOrRejected() throws IOException {
        Random random = new Random(1);
        List<String> values = List.of(
                "0",
                "1",
                "2",
                "-1",
                "0.5",
                "1e300",
                "NaN",
                "2147483648",
                "-9223372036854775808",
                "null",
                "true",
                "''",
                "'a'",
                "'b'",
                "'bounded'",
                "'2026-01-01T00:00Z'",
                "'+999999999-01-01T00:00Z'",
                "'\\ud800'",
                "[1]",
                "{}");
        List<String> fields = LineEvent.getClassSchema().getFields().stream()
                .skip(4)
                .map(Schema.Field::name)
                .toList();
        StringBuilder events = new StringBuilder();
        for (int i = 0; i < 30_000; i++) {
            Event.Type type = List.of(Event.Type.values()).get(random.nextInt(Event.Type.values().length));
            events.append("{'type':'%s','line':'%d','id':'%c','position':%d,'%s':%s}\n"
                    .formatted(
                            type == Event.Type.CLOSE && i % 9 > 0 ? "request" : type.label(),
                            i % 5,
                            'a' + random.nextInt(3),
                            random.nextInt(4),
                            i % 7 < 3
                                    ? List.of("time", "releaseAt", "pinTo").get(i % 7)
                                    : fields.get(random.nextInt(fields.size())),
                            values.get(random.nextInt(values.size()))));
        }
        run(events.toString()).expect(1);
        assertThat(Files.readString(folder.resolve("rejected.jsonl")))
                .contains(
                        "queuePriority is",
                        "releaseAt is",
                        "dedupeId is",
                        "minSaving is",
                        "movesPerEvent is",
                        "pinTo '");
        assertThat(Files.readString(folder.resolve("events.jsonl"))).contains("expired", "pinned");
    }

    @Test
    void aWrongPortIsNamedForWhatItIs() throws IOException {
        assertThat(Cli.run("watch", "--bootstrap-servers", "127.0.0.1:" + Ports.free())
                        .expect(2)
                        .err())
                .contains("does not answer;");
        HttpServer web = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        web.start();
        try {
            assertThat(Cli.run(
                                    "show",
                                    "--bootstrap-servers",
                                    "127.0.0.1:" + web.getAddress().getPort())
                            .expect(2)
                            .err())
                    .contains("does not answer as Kafka does");
        } finally {
            web.stop(0);
        }
    }
}
