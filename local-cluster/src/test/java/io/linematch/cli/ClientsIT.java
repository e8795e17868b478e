package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.sun.net.httpserver.HttpExchange;
import com.sun.net.httpserver.HttpServer;
import com.sun.net.httpserver.HttpsConfigurator;
import com.sun.net.httpserver.HttpsParameters;
import com.sun.net.httpserver.HttpsServer;
import io.linematch.broker.Ports;
import io.linematch.cli.engine.LocalFlink;
import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.WireFormat;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;
import javax.net.ssl.SSLParameters;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** The manual's example clients against a running job. */
class ClientsIT {
    @TempDir
    Path folder;

    private final List<String> schemas = new CopyOnWriteArrayList<>();

    @Test
    void java() throws Exception {
        try (TestKafka kafka = new TestKafka(folder);
                LocalFlink flink = kafka.start(kafka.jobOptions(), null)) {
            flink.awaitRunning();
            Await.output(Programs.java(examples.Produce.class, kafka.address));
            assertThat(Await.output(Programs.java(examples.Consume.class, kafka.address, "1")))
                    .contains("java {call=crew}");
        }
    }

    @Test
    void aRegistryMayDemandAClientCertificateAndAToken() throws Exception {
        Path store = Programs.keyStore(folder.resolve("registry.p12"), "secret");
        Map<String, String> tls = Map.of(
                "ssl.keystore.location",
                store.toString(),
                "ssl.keystore.password",
                "secret",
                "ssl.truststore.location",
                store.toString(),
                "ssl.truststore.password",
                "secret");
        HttpsServer registry = HttpsServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
            factory.configure(new ConfigDef().withClientSslSupport().parse(tls));
            registry.setHttpsConfigurator(new HttpsConfigurator(factory.sslContext()) {
                @Override
                public void configure(HttpsParameters parameters) {
                    SSLParameters demands = getSSLContext().getDefaultSSLParameters();
                    demands.setNeedClientAuth(true);
                    parameters.setSSLParameters(demands);
                }
            });
            registry.createContext(
                    "/subjects",
                    exchange -> answer(
                            exchange,
                            "Bearer token".equals(exchange.getRequestHeaders().getFirst("Authorization"))
                                    ? "{\"id\":7}"
                                    : "{\"id\":0}"));
            registry.start();
            JobOptions options = new JobOptions();
            tls.forEach((name, value) -> options.kafka.overrides.put("schema.registry." + name, value));
            options.kafka.overrides.putAll(Map.of(
                    "bearer.auth.token",
                    "token",
                    "schema.registry.url",
                    "https://127.0.0.1:" + registry.getAddress().getPort()));
            assertThat(CompletableFuture.supplyAsync(() -> options.wire()
                                    .eventCodec()
                                    .encode(Translation.toRecord("a", Event.close()), WireFormat.CONFLUENT))
                            .get(1, TimeUnit.MINUTES))
                    .startsWith(0, 0, 0, 0, 7);
            assertThat(options.kafka.clientProperties()).containsOnlyKeys("bootstrap.servers");
        } finally {
            registry.stop(0);
        }
    }

    /** Clients that we did not write, with a field of their own and a registry that is down when their records come. */
    @Test
    @Tag("outside-tools")
    void nodeWithConfluentFraming() throws Exception {
        for (String file : List.of("package.json", "produce.js", "consume.js")) {
            Files.copy(Path.of("../docs/examples/node", file), folder.resolve(file));
        }
        Await.output(new ProcessBuilder("npm", "install", "--no-audit", "--no-fund", "--ignore-scripts")
                .directory(folder.toFile()));
        int port = Ports.free();
        String address = "http://127.0.0.1:" + port;
        HttpServer registry = registry(port);
        try (TestKafka kafka = new TestKafka(folder)) {
            node(
                    "produce.js",
                    kafka.address,
                    address,
                    Path.of("../schemas/src/main/avro/Arrival.avsc")
                            .toAbsolutePath()
                            .toString());
            registry.stop(0);
            JobOptions options = kafka.jobOptions();
            options.kafka.schemaRegistry = address;
            options.outputFormat = WireFormat.CONFLUENT;
            try (LocalFlink flink = kafka.start(options, null)) {
                CountDownLatch refused = new CountDownLatch(2);
                registry = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
                registry.createContext("/", exchange -> {
                    exchange.sendResponseHeaders(503, -1);
                    exchange.close();
                    refused.countDown();
                });
                registry.start();
                Await.until("the job to ask the registry", () -> refused.getCount() == 0);
                assertThat(kafka.read(TestKafka.TOPICS.assignments)).isEmpty();
                registry.stop(0);
                registry = registry(port);
                flink.awaitRunning();
                assertThat(node("consume.js", kafka.address, address, "1"))
                        .contains(
                                "node [{\"type\":\"assigned\",\"request\":\"call\",\"server\":\"crew\",\"distance\":2.5}]");
                assertThat(kafka.read(TestKafka.TOPICS.rejected)).isEmpty();
            }
        } finally {
            registry.stop(0);
        }
    }

    private String node(String... args) throws Exception {
        return Await.output(new ProcessBuilder(
                        Stream.concat(Stream.of("node"), Stream.of(args)).toList())
                .directory(folder.toFile()));
    }

    /** As much of a registry's REST API as the clients use. */
    private HttpServer registry(int port) throws IOException {
        ObjectMapper json = new ObjectMapper();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), port), 0);
        server.createContext("/config", exchange -> answer(exchange, "{\"compatibilityLevel\":\"BACKWARD\"}"));
        server.createContext("/subjects", exchange -> {
            synchronized (schemas) {
                schemas.add(
                        json.readTree(exchange.getRequestBody()).get("schema").asText());
                answer(exchange, "{\"id\":" + schemas.size() + "}");
            }
        });
        server.createContext("/schemas/ids/", exchange -> {
            int id = Integer.parseInt(
                    Path.of(exchange.getRequestURI().getPath()).getFileName().toString());
            answer(
                    exchange,
                    json.createObjectNode().put("schema", schemas.get(id - 1)).toString());
        });
        server.start();
        return server;
    }

    private static void answer(HttpExchange exchange, String body) throws IOException {
        exchange.getResponseHeaders().add("Content-Type", "application/vnd.schemaregistry.v1+json");
        exchange.sendResponseHeaders(200, 0);
        exchange.getResponseBody().write(body.getBytes(UTF_8));
        exchange.close();
    }
}
