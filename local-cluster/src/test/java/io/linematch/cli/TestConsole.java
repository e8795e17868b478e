package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import com.atlassian.oai.validator.OpenApiInteractionValidator;
import com.atlassian.oai.validator.model.SimpleResponse;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.linematch.broker.Ports;
import io.linematch.console.ConsoleOptions;
import io.linematch.pipeline.JobOptions;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.Map;
import java.util.stream.Stream;

/** A console on loopback, and a client that checks each of its answers against `openapi.json`. */
final class TestConsole implements AutoCloseable {
    static final Map<String, String> TOKENS =
            Map.of("LINEMATCH_TOKEN", "all", "LINEMATCH_READ_TOKEN", "read", "LINEMATCH_TRACKER_TOKEN", "track");
    private static final HttpClient HTTP =
            HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).build();

    record Answer(int status, String text) {
        JsonNode json() throws IOException {
            return new ObjectMapper().readTree(text);
        }

        JsonNode expect(int wanted) throws IOException {
            assertThat(status).as(text).isEqualTo(wanted);
            return json();
        }
    }

    final int port = Ports.free();
    final String address = "http://127.0.0.1:" + port;
    private final JobOptions job;
    private final ConsoleOptions options = new ConsoleOptions();
    private final OpenApiInteractionValidator description;
    private io.linematch.console.Console console;

    TestConsole(TestKafka kafka, Map<String, String> environment) throws Exception {
        job = kafka.jobOptionsWithAll();
        options.environment = environment;
        start();
        description = OpenApiInteractionValidator.createForInlineApiSpecification(HTTP.send(
                                request("/api/openapi.json", "Authorization", "Bearer all")
                                        .build(),
                                HttpResponse.BodyHandlers.ofString())
                        .body())
                .build();
    }

    void start() throws Exception {
        console = new io.linematch.console.Console(options, port, job.kafka.clientProperties(), job.wire(), note -> {});
    }

    Answer get(String path) throws Exception {
        return call("GET", path, "");
    }

    /** Sends events, written with single quotes. */
    Answer post(String json) throws Exception {
        return call("POST", "/api/events", json.replace('\'', '"'), "Authorization", "Bearer all");
    }

    Answer call(String method, String path, String body, String... headers) throws Exception {
        HttpResponse<String> response = HTTP.send(
                request(path, headers)
                        .method(method, HttpRequest.BodyPublishers.ofString(body))
                        .build(),
                HttpResponse.BodyHandlers.ofString());
        assertThat(description
                        .validateResponse(
                                path.split("\\?", -1)[0],
                                com.atlassian.oai.validator.model.Request.Method.valueOf(method),
                                SimpleResponse.Builder.status(response.statusCode())
                                        .withContentType(response.headers()
                                                .firstValue("Content-Type")
                                                .orElseThrow())
                                        .withBody(response.body())
                                        .build())
                        .getMessages())
                .as(method + " " + path + ": " + response.body())
                .isEmpty();
        return new Answer(response.statusCode(), response.body());
    }

    HttpResponse<Stream<String>> stream(String path, String... headers) throws Exception {
        return HTTP.send(request(path, headers).build(), HttpResponse.BodyHandlers.ofLines());
    }

    private HttpRequest.Builder request(String path, String... headers) {
        HttpRequest.Builder request =
                HttpRequest.newBuilder(URI.create(address + path)).timeout(Duration.ofMinutes(1));
        return headers.length == 0 ? request : request.headers(headers);
    }

    @Override
    public void close() {
        console.close();
    }
}
