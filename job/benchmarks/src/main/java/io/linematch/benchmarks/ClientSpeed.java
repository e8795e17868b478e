package io.linematch.benchmarks;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import io.linematch.broker.Ports;
import io.linematch.broker.Topics;
import io.linematch.client.Sender;
import io.linematch.client.TopicReader;
import io.linematch.client.wire.TopicOptions;
import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.matcher.Policy;
import io.linematch.pipeline.JobOptions;
import io.linematch.pipeline.LinematchJob;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.WireFormat;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.PreparedStatement;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.core.execution.JobClient;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.producer.ProducerConfig;

/** `sync` and the console, each as a command with the heap that it is meant to fit, on 1,000 lines of about 1,000 requests. */
final class ClientSpeed {
    private static final int RATE = 100;
    private static final int STREAMS = 50;
    private static final int EVENTS = 3000;

    private final JobOptions job;
    private final Path folder;
    private final HttpClient http =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();
    private final int port = Ports.free();
    private int sent;

    private ClientSpeed(JobOptions job, Path folder) throws IOException {
        this.job = job;
        this.folder = folder;
    }

    static void print() throws Exception {
        try (Rig rig = new Rig()) {
            rig.send(Rig.ASKING, Rig.interleaved(1000, 1120));
            JobOptions job = rig.job(Rig.ASKING, Policy.BOUNDED);
            job.topics.state = TopicOptions.USUAL_STATE;
            job.cacheSize = MemorySize.ofMebiBytes(1024);
            Topics.createCompacted(requireNonNull(job.kafka.bootstrapServers), Rig.PARTITIONS, job.topics.state);
            JobClient running = rig.start(job, rig.configuration(job, 1), LinematchJob::build);
            rig.send(
                    Rig.ASKING,
                    IntStream.range(0, 20)
                            .mapToObj(line -> Translation.toRecord("line" + line, Event.request("last", 0))));
            Set<String> ended = new HashSet<>();
            rig.readUntil(
                    job,
                    change -> "last".equals(change.getRequest()) && ended.add(change.getLine()) && ended.size() == 20);
            ClientSpeed speed = new ClientSpeed(job, rig.checkpoints(job));
            Markdown.header("Database", "Changes", "`sync` in 256 MB, s", "A plain insert, s", "Share of its rate");
            speed.sync("SQLite", "jdbc:sqlite:" + speed.folder.resolve("sync.db") + "?journal_mode=WAL");
            String postgresql = System.getenv("LINEMATCH_BENCHMARK_JDBC");
            if (postgresql != null) {
                speed.sync("PostgreSQL", postgresql + "&reWriteBatchedInserts=true");
            }
            speed.console();
            running.cancel().get();
        }
    }

    private ProcessBuilder command(String heap, String... args) {
        ProcessBuilder command = new ProcessBuilder(requireNonNull(System.getenv("LINEMATCH")));
        command.command().addAll(List.of(args));
        command.command()
                .addAll(List.of(
                        "--bootstrap-servers",
                        requireNonNull(job.kafka.bootstrapServers),
                        "--arrivals-topic",
                        job.topics.arrivals,
                        "--assignments-topic",
                        job.topics.assignments,
                        "--rejected-topic",
                        job.topics.rejected,
                        "--receipts-topic",
                        requireNonNull(job.topics.receipts)));
        command.environment().put("JAVA_OPTS", "-Xmx" + heap);
        return command.redirectError(ProcessBuilder.Redirect.INHERIT);
    }

    /** The plain insert has the same table and key, and the rows in the order in which their changes came. */
    private void sync(String name, String url) throws Exception {
        long start = System.nanoTime();
        Process sync = command("256m", "sync", "--stop-at-end", "--jdbc", url).start();
        long changes = Long.parseLong(new String(sync.getInputStream().readAllBytes(), UTF_8).replaceAll("\\D", ""));
        double seconds = Markdown.secondsSince(start);
        try (Connection connection = DriverManager.getConnection(url);
                java.sql.Statement statement = connection.createStatement()) {
            statement.execute(
                    "CREATE TABLE plain (line TEXT, request TEXT, server TEXT, distance DOUBLE PRECISION, step BIGINT, time BIGINT, region INTEGER, generation BIGINT, PRIMARY KEY (line, request))");
            connection.setAutoCommit(false);
            start = System.nanoTime();
            try (PreparedStatement insert =
                    connection.prepareStatement("INSERT INTO plain VALUES (?, ?, ?, ?, ?, ?, 0, 1)")) {
                for (long row = 1; row <= changes; row++) {
                    List<Object> values = List.of(
                            "line" + row % 1000, "r" + row / 1000, "s" + row % 997, 0.5 * (double) row, row, start);
                    for (int i = 0; i < values.size(); i++) {
                        insert.setObject(i + 1, values.get(i));
                    }
                    insert.addBatch();
                    if (row % 10_000 == 0 || row == changes) {
                        insert.executeBatch();
                        connection.commit();
                    }
                }
            }
            double plain = Markdown.secondsSince(start);
            Markdown.row(name, changes, seconds, plain, plain / seconds);
        }
    }

    private void console() throws Exception {
        long start = System.nanoTime();
        Process console = command("1g", "console", "--port", "" + port).start();
        Properties client = job.kafka.clientProperties();
        client.putAll(Map.of(
                ProducerConfig.LINGER_MS_CONFIG, "0", ConsumerConfig.ISOLATION_LEVEL_CONFIG, "read_uncommitted"));
        try (Sender sender = new Sender(client, job.wire());
                TopicReader receipts = new TopicReader(client, List.of(requireNonNull(job.topics.receipts)))) {
            console.inputReader(UTF_8).readLine();
            double startSeconds = Markdown.secondsSince(start);
            List<CompletableFuture<?>> streams = IntStream.range(0, STREAMS)
                    .<CompletableFuture<?>>mapToObj(stream -> http.sendAsync(
                            request("/api/lines/line" + stream % 10 + "/stream").build(),
                            HttpResponse.BodyHandlers.discarding()))
                    .toList();
            Markdown.header(
                    "Round",
                    "Median `POST`, ms",
                    "A producer's round trip, ms",
                    "Ratio",
                    "The console's heap, MB",
                    "Its start, s");
            for (int round = 1; round <= 3; round++) {
                double post = medianMillis(event -> {
                    HttpResponse<String> answer = http.send(
                            request("/api/events")
                                    .POST(HttpRequest.BodyPublishers.ofByteArray(
                                            Codec.lineEvents().encode(event, WireFormat.JSON)))
                                    .build(),
                            HttpResponse.BodyHandlers.ofString());
                    if (answer.statusCode() != 200 || streams.stream().anyMatch(CompletableFuture::isDone)) {
                        throw new IllegalStateException("an answer or a stream has failed: " + answer.body());
                    }
                });
                receipts.readToEnd(record -> {});
                double plain = medianMillis(event -> {
                    sender.send(event, null, "asked");
                    AtomicBoolean answered = new AtomicBoolean();
                    while (!answered.get()) {
                        receipts.poll(record -> answered.set(true));
                    }
                });
                Markdown.row(round, post, plain, post / plain, liveMegabytes(console), startSeconds);
            }
        } finally {
            console.destroyForcibly().waitFor();
        }
    }

    private interface RoundTrip {
        void send(LineEvent event) throws Exception;
    }

    /** A request comes and goes on ten lines in turn. */
    private double medianMillis(RoundTrip trip) throws Exception {
        double[] millis = new double[EVENTS];
        long begin = System.nanoTime();
        for (int i = 0; i < EVENTS; i++, sent++) {
            LockSupport.parkNanos(begin + i * (1_000_000_000L / RATE) - System.nanoTime());
            String id = "extra" + sent / 2;
            long start = System.nanoTime();
            trip.send(Translation.toRecord(
                    "line" + sent / 2 % 10,
                    sent % 2 == 0
                            ? Event.request(id, (double) new SplittableRandom(sent).nextLong(Workload.SPAN))
                            : Event.release(id)));
            millis[i] = 1000 * Markdown.secondsSince(start);
        }
        Arrays.sort(millis);
        return millis[EVENTS / 2];
    }

    private HttpRequest.Builder request(String path) {
        return HttpRequest.newBuilder(URI.create("http://127.0.0.1:" + port + path));
    }

    /** The histogram collects the garbage first, and ends with its total. */
    private static long liveMegabytes(Process process) throws IOException {
        Process jcmd = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "jcmd").toString(),
                        "" + process.pid(),
                        "GC.class_histogram")
                .start();
        String histogram = new String(jcmd.getInputStream().readAllBytes(), UTF_8).strip();
        return Long.parseLong(histogram.substring(histogram.lastIndexOf(' ') + 1)) / 1_000_000;
    }
}
