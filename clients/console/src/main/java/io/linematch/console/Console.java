package io.linematch.console;

import static java.util.Objects.requireNonNull;

import io.linematch.client.Partitions;
import io.linematch.client.TopicReader;
import io.linematch.client.wire.TopicOptions;
import io.linematch.client.wire.WireConfig;
import io.linematch.console.live.Lines;
import io.linematch.events.UserError;
import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Properties;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.eclipse.jetty.http.UriCompliance;
import org.eclipse.jetty.server.HttpConfiguration;
import org.eclipse.jetty.server.HttpConnectionFactory;
import org.eclipse.jetty.server.Server;
import org.eclipse.jetty.server.ServerConnector;
import org.eclipse.jetty.util.component.LifeCycle;

/** A running console. It is a client of the job's topics, with no state of its own. */
public final class Console implements AutoCloseable {
    /** Two names of 1,024 characters, percent-encoded, and the id of a stream of 4,096 regions. */
    private static final int LARGEST_HEAD = 96 * 1024;

    private static final int KEEP_ALIVE_SECONDS = 5;

    private final Server server = new Server();
    private final ServerConnector connector;
    private final List<Tail> tails = new ArrayList<>();
    private final ScheduledExecutorService timer = Executors.newSingleThreadScheduledExecutor();
    private final Answers answers;
    private final String host;

    /** Reads the topics up to the present, and only then listens. A port of 0 is any that is free. */
    @SuppressWarnings("FutureReturnValueIgnored") // The timers run until the console closes.
    public Console(ConsoleOptions options, int port, Properties client, WireConfig wire, Consumer<String> notes)
            throws Exception {
        options.check();
        host = options.bind;
        Lines lines = new Lines();
        answers = new Answers(client, wire, lines);
        HttpConfiguration http = new HttpConfiguration();
        http.setSendServerVersion(false);
        http.setRequestHeaderSize(LARGEST_HEAD);
        // A path only ever names lines and requests, never files, and is decoded part by part.
        http.setUriCompliance(UriCompliance.UNSAFE);
        connector = new ServerConnector(server, new HttpConnectionFactory(http));
        connector.setHost(host);
        connector.setPort(port);
        server.addConnector(connector);
        try {
            follow(client, wire, lines, notes);
            Streams streams = new Streams(lines, server.getThreadPool());
            server.setHandler(new RequestHandler(
                    new Access(options),
                    new Health(tails, answers, server.getThreadPool()),
                    answers,
                    new LineRoutes(lines, Duration.ofMillis(Math.round(60_000 * options.within))),
                    streams));
            server.start();
            timer.scheduleWithFixedDelay(streams::keepAlive, KEEP_ALIVE_SECONDS, KEEP_ALIVE_SECONDS, TimeUnit.SECONDS);
            timer.scheduleWithFixedDelay(lines::forgetClosed, 1, 1, TimeUnit.MINUTES);
        } catch (IOException e) {
            close();
            throw new UserError("the console cannot listen on " + host + " port " + port, e);
        } catch (RuntimeException e) {
            close();
            throw e;
        }
    }

    private void follow(Properties client, WireConfig wire, Lines lines, Consumer<String> notes) {
        TopicOptions topics = wire.topics();
        OutputReader output = new OutputReader(lines, wire);
        List<String> events = new ArrayList<>(List.of(topics.assignments, topics.rejected));
        if (Partitions.exist(client, requireNonNull(topics.orders))) {
            events.add(topics.orders);
        }
        tail(client, true, List.of(requireNonNull(topics.state)), output::takeState, notes)
                .catchUp(Long.MAX_VALUE);
        output.caughtUp();
        tail(client, true, events, output::takeEvent, notes).catchUp(Lines.KEPT_CHANGES);
        for (boolean committed : List.of(false, true)) {
            tail(client, committed, List.of(requireNonNull(topics.receipts)), answers.taker(committed), notes)
                    .catchUp(0);
        }
        tails.forEach(Tail::start);
    }

    private Tail tail(
            Properties client,
            boolean committed,
            List<String> topics,
            Consumer<ConsumerRecord<byte[], byte[]>> taker,
            Consumer<String> notes) {
        Properties own = new Properties();
        own.putAll(client);
        own.put(ConsumerConfig.ISOLATION_LEVEL_CONFIG, committed ? "read_committed" : "read_uncommitted");
        tails.add(new Tail(new TopicReader(own, topics), taker, notes));
        return tails.get(tails.size() - 1);
    }

    public String address() {
        return "http://" + (host.contains(":") ? "[" + host + "]" : host) + ":" + connector.getLocalPort();
    }

    @Override
    public void close() {
        timer.shutdownNow();
        LifeCycle.stop(server);
        tails.forEach(Tail::close);
        answers.close();
    }
}
