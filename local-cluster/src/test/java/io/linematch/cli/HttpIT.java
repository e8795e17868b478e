package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.linematch.cli.engine.LocalFlink;
import io.linematch.client.wire.TopicOptions;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.Codec;
import io.linematch.schemas.HeaderNames;
import java.io.File;
import java.net.InetAddress;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.HashMap;
import java.util.Iterator;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import picocli.CommandLine;

/** The console's HTTP interface against one running job. Each test has lines of its own. */
class HttpIT {
    @TempDir
    static Path folder;

    private static TestKafka kafka;
    private static LocalFlink flink;
    private static TestConsole console;

    @BeforeAll
    static void start() throws Exception {
        kafka = new TestKafka(folder);
        JobOptions options = kafka.jobOptionsWithAll();
        new CommandLine(options)
                .parseArgs("--route", "../docs/examples/python/route.geojson", "--bootstrap-servers", kafka.address);
        flink = kafka.start(options, null);
        flink.awaitRunning();
        console = new TestConsole(kafka, Map.of());
    }

    @AfterAll
    static void stop() {
        console.close();
        flink.close();
        kafka.close();
    }

    /** Opens a line with the servers west and east, and a request on east. */
    private static void open(String line, String settings) throws Exception {
        assertThat(console.post("""
[{'type':'open','line':'@','policy':'bounded'%s},{'type':'server','line':'@','id':'west','position':0},
{'type':'server','line':'@','id':'east','position':10},{'type':'request','line':'@','id':'first','position':6}]""".formatted(settings).replace("@", line))
                        .expect(200)
                        .findValuesAsText("status"))
                .hasSize(4)
                .containsOnly("applied");
    }

    @Test
    void everyEventIsAnsweredAndARetryIsToldWhereItsRequestNowStands() throws Exception {
        open("a/100%", "");
        assertThat(console.post("{'type':'request','line':'a/100%','id':'second','position':9}")
                        .expect(200)
                        .get("server")
                        .asText())
                .isEqualTo("east");
        JsonNode retry = console.post("{'type':'request','line':'a/100%','id':'first','position':6}")
                .expect(200);
        assertThat(retry.get("status").asText() + " " + retry.get("server").asText())
                .isEqualTo("retry west");
        assertThat(console.post("{'type':'release','line':'a/100%','id':'nobody'}")
                        .expect(422)
                        .get("code")
                        .asText())
                .isEqualTo("unknown_id");
        assertThat(console.post("{'type':'request','line':'a/100%','id':'x','position':'far'}")
                        .expect(422)
                        .get("code")
                        .asText())
                .isEqualTo("invalid_field");
        Await.until(
                "the move",
                () -> console.get("/api/lines/a%2F100%25/requests/first").text().contains("reassigned"));
        assertThat(console.get("/api/lines/a%2F100%25/requests/first")
                        .expect(200)
                        .at("/history/1/why")
                        .asText())
                .contains("east", "west");
        JsonNode page = console.get("/api/lines/a%2F100%25?limit=1").expect(200);
        assertThat(page.get("requests")).hasSize(1);
        assertThat(page.get("next").asInt()).isOne();
        assertThat(console.get("/api/lines?search=100")
                        .expect(200)
                        .at("/0/cost")
                        .asDouble())
                .isEqualTo(7);
        console.get("/api/lines/none").expect(404);
    }

    @Test
    void eventsBeyondACutAreAnsweredByTheirRegion() throws Exception {
        open("cut", ",'regions':[5]");
        assertThat(console.post("{'type':'request','line':'cut','id':'second','position':9}")
                        .expect(200)
                        .get("standing")
                        .asText())
                .isEqualTo("waiting");
        assertThat(console.post("{'type':'pin','line':'cut','id':'second'}")
                        .expect(422)
                        .get("code")
                        .asText())
                .isEqualTo("not_assigned");
        console.post("{'type':'release','line':'cut','id':'first'}").expect(200);
        JsonNode retry = console.post("{'type':'request','line':'cut','id':'second','position':9}")
                .expect(200);
        assertThat(retry.get("status").asText() + " " + retry.get("server").asText())
                .isEqualTo("retry east");
    }

    @Test
    void aRecordThatCannotBeDecodedGetsItsReceipt() throws Exception {
        try (var producer = kafka.producer(Map.of())) {
            ProducerRecord<byte[], byte[]> record = new ProducerRecord<>(TestKafka.TOPICS.arrivals, new byte[] {7, 7});
            record.headers().add(HeaderNames.RECEIPT, "garbled".getBytes(UTF_8));
            producer.send(record).get();
        }
        Await.until(
                "the receipt",
                () -> kafka.read(TopicOptions.USUAL_RECEIPTS).stream()
                        .anyMatch(record ->
                                "garbled".equals(io.linematch.client.Headers.text(record, HeaderNames.RECEIPT))
                                        && "malformed"
                                                .equals(Codec.receipts()
                                                        .decode(record.value())
                                                        .getCode())));
    }

    @Test
    void aSlotClosesOnAQuietLine() throws Exception {
        console.post(
                        "[{'type':'open','line':'quiet','policy':'bounded','positions':'times','clock':'received'},{'type':'server','line':'quiet','id':'soon','position':'%s'}]"
                                .formatted(Instant.now().plusSeconds(3)))
                .expect(200);
        Await.until(
                "the slot to close",
                () -> console.get("/api/lines/quiet")
                        .json()
                        .at("/servers/0/closed")
                        .asBoolean());
    }

    @Test
    void aStreamResumesWithNoGapOrRepeat() throws Exception {
        open("streamed", "");
        Await.until(
                "the first step",
                () -> console.get("/api/lines/streamed/requests/first").text().contains("\"type\":\"assigned\""));
        String lastId;
        try (Stream<String> stream =
                console.stream("/api/lines/streamed/stream").body()) {
            console.post("{'type':'request','line':'streamed','id':'second','position':9}")
                    .expect(200);
            Map<String, String> step = nextStep(stream.iterator());
            assertThat(step.get("data")).contains("\"second\"", "\"reassigned\"");
            lastId = step.get("id");
        }
        console.post("{'type':'request','line':'streamed','id':'third','position':1}")
                .expect(200);
        try (TestConsole another = new TestConsole(kafka, Map.of());
                Stream<String> stream = another.stream("/api/lines/streamed/stream", "Last-Event-ID", lastId)
                        .body()) {
            assertThat(nextStep(stream.iterator()).get("data"))
                    .contains("\"third\"")
                    .doesNotContain("\"second\"");
        }
    }

    private static Map<String, String> nextStep(Iterator<String> lines) {
        Map<String, String> event = new HashMap<>();
        for (String line = lines.next(); !line.isEmpty() || !"step".equals(event.get("event")); line = lines.next()) {
            String[] field = line.split(": ?", 2);
            event.put(field[0], field[field.length - 1]);
        }
        return event;
    }

    @Test
    void trackersReportInBothFormsAndAreNeverMadeToRetryInVain() throws Exception {
        console.post(
                        "[{'type':'open','line':'example','policy':'soonest','speed':60,'clock':'received','maxSpeed':1e9},{'type':'server','line':'example','id':'van','position':1},{'type':'server','line':'example','id':'car','position':1}]")
                .expect(200);
        try (TestConsole own = new TestConsole(kafka, Map.of())) {
            Thread.sleep(50);
            own.get("/osmand/example?id=van&lat=52.05&lon=5.0&timestamp=" + System.currentTimeMillis())
                    .expect(200);
            own.call(
                            "POST",
                            "/osmand/example",
                            "{\"device_id\":\"car\",\"location\":{\"timestamp\":\"" + Instant.now()
                                    + "\",\"coords\":{\"latitude\":52.1,\"longitude\":5.0,\"heading\":-1}}}")
                    .expect(200);
            own.get("/osmand/example?id=van").expect(200);
            own.get("/osmand/example?id=stranger&lat=52.05&lon=5.0").expect(200);
            own.get("/osmand/example?id=van&lat=north").expect(200);
            Await.until(
                    "the counts",
                    () -> own.get("/api/status").text().contains("\"positionsAccepted\":3,\"positionsDropped\":2"));
        }
        Await.until(
                "the positions",
                () -> console.get("/api/lines/example").json().path("servers").findValues("position").stream()
                        .map(position -> Math.round(position.asDouble()))
                        .toList()
                        .equals(List.of(6L, 11L)));
    }

    @Test
    void eachTokenDoesOnlyItsOwnOnEveryRoute() throws Exception {
        open("guarded", "");
        Await.until(
                "the line",
                () -> console.get("/api/lines/guarded/requests/first").status() == 200);
        Map<String, String> lesser = Map.of(
                "/api/lines",
                "read",
                "/api/lines/guarded",
                "read",
                "/api/lines/guarded/requests/first",
                "read",
                "/api/status",
                "read",
                "/api/openapi.json",
                "read",
                "/osmand/guarded",
                "track",
                "/api/events",
                "all");
        try (TestConsole guarded = new TestConsole(kafka, TestConsole.TOKENS)) {
            for (String token : List.of("wrong", "read", "track", "all")) {
                int refusal = token.equals("wrong") ? 401 : 403;
                for (Map.Entry<String, String> route : lesser.entrySet()) {
                    boolean posts = route.getKey().equals("/api/events");
                    guarded.call(
                                    posts ? "POST" : "GET",
                                    route.getKey(),
                                    posts ? "[]" : "",
                                    "Authorization",
                                    "Bearer " + token)
                            .expect(token.equals("all") || token.equals(route.getValue()) ? 200 : refusal);
                }
                guarded.get("/osmand/guarded/" + token)
                        .expect(token.equals("all") || token.equals("track") ? 200 : refusal);
                HttpResponse<Stream<String>> stream =
                        guarded.stream("/api/lines/guarded/stream", "Authorization", "Bearer " + token);
                stream.body().close();
                assertThat(stream.statusCode()).isEqualTo(token.equals("all") || token.equals("read") ? 200 : refusal);
            }
            guarded.get("/api/lines").expect(401);
            guarded.get("/health").expect(200);
            guarded.call("POST", "/api/session", "{\"token\":\"track\"}").expect(401);
            guarded.call("POST", "/api/session", "{\"token\":\"read\"}").expect(200);
            guarded.call("DELETE", "/api/session", "").expect(200);
        }
        assertThat(Cli.run("console", "--bind", "0.0.0.0", "--bootstrap-servers", kafka.address)
                        .expect(2)
                        .err())
                .contains("LINEMATCH_TOKEN");
    }

    @Test
    void otherSitesAndWhatIsPastALimitAreRefused() throws Exception {
        console.call("POST", "/api/events", "[]", "Origin", "https://other.example")
                .expect(403);
        try (java.net.Socket socket = new java.net.Socket(InetAddress.getLoopbackAddress(), console.port)) {
            socket.getOutputStream()
                    .write("GET /api/lines HTTP/1.1\r\nHost: other.example\r\nConnection: close\r\n\r\n"
                            .getBytes(UTF_8));
            assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
                    .contains(" 403 ", "--host-name");
        }
        assertThat(console.post("[" + "{},".repeat(1000) + "{}]").expect(413).toString())
                .contains("at most 1000");
        console.post("{'id':'" + "x".repeat(300_000) + "'}").expect(413);
        console.post("{'type':").expect(400);
        console.get("/api/lines?limit=5001").expect(400);
    }

    @ParameterizedTest
    @Tag("outside-tools")
    @ValueSource(strings = {"http.md", "bookings.md"})
    void theManualsCommandsGiveWhatItShows(String page) throws Exception {
        Path database = folder.resolve("linematch.db");
        Matcher example = Pattern.compile(
                        "```sh\n((?:curl|python3) .*?)```\n(?:\n```(?:json|text)\n(.*?)```)?", Pattern.DOTALL)
                .matcher(Files.readString(Path.of("../docs", page)));
        int shown = 0;
        while (example.find()) {
            if (example.group(1).contains("booking.py tell")) {
                console.call("POST", "/api/events?committed=true", "{\"type\":\"open\",\"line\":\"later\"}")
                        .expect(200);
                Cli.run(
                                "sync",
                                "--history",
                                "--stop-at-end",
                                "--jdbc",
                                "jdbc:sqlite:" + database,
                                "--bootstrap-servers",
                                kafka.address)
                        .expect(0);
            }
            ProcessBuilder shell = new ProcessBuilder(
                            "sh", "-ec", example.group(1).replace("127.0.0.1:8080", "127.0.0.1:" + console.port))
                    .directory(new File(".."));
            shell.environment()
                    .putAll(Map.of(
                            "LINEMATCH_URL",
                            console.address,
                            "LINEMATCH_DATABASE",
                            database.toString(),
                            "no_proxy",
                            "127.0.0.1"));
            String output = Await.output(shell);
            assertThat(output).doesNotContain("\"error\"");
            if (example.group(2) != null) {
                assertThat(output).isEqualToIgnoringWhitespace(example.group(2));
                shown++;
            }
        }
        assertThat(shown).isGreaterThan(1);
    }
}
