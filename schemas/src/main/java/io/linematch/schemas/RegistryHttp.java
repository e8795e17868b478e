package io.linematch.schemas;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.function.Supplier;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Reaches a schema registry: its addresses in turn, TLS and credentials. Tries until the registry gives a usable answer. */
final class RegistryHttp {
    /** Says whether a status and a body are the registry's last word. */
    interface Verdict {
        boolean isFinal(int status, JsonNode answer);
    }

    static final Duration TIMEOUT = Duration.ofSeconds(10);

    private static final Logger LOG = LoggerFactory.getLogger(SchemaRegistry.class);
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final long FIRST_PAUSE_MILLIS = 100;
    private static final long LONGEST_PAUSE_MILLIS = 10_000;

    private final List<String> addresses;
    private final RegistryCredentials credentials;
    private final Supplier<@Nullable SSLContext> tls;
    private @Nullable HttpClient http;
    private int current;

    RegistryHttp(List<String> addresses, RegistryCredentials credentials, Supplier<@Nullable SSLContext> tls) {
        this.addresses = addresses.stream().map(RegistryHttp::checked).toList();
        this.credentials = credentials;
        this.tls = tls;
    }

    private static String checked(String text) {
        try {
            URI address = new URI(text.strip());
            if (address.getHost() != null
                    && address.getUserInfo() == null
                    && String.valueOf(address.getScheme()).matches("https?")) {
                return address.toString().replaceFirst("/+$", "");
            }
        } catch (URISyntaxException e) {
            // Its message would repeat any credentials.
        }
        throw new IllegalArgumentException(
                "the schema registry's address must look like https://host:8081, with no credentials in it");
    }

    /** Sends a GET, or a POST if there is a body. */
    synchronized JsonNode call(String path, @Nullable String body, Verdict verdict) {
        try {
            for (long pause = FIRST_PAUSE_MILLIS; ; pause = Math.min(2 * pause, LONGEST_PAUSE_MILLIS)) {
                for (int tried = 0; tried < addresses.size(); tried++) {
                    JsonNode answer = attempt(path, body, verdict);
                    if (answer != null) {
                        return answer;
                    }
                    current = (current + 1) % addresses.size();
                }
                Thread.sleep(pause);
            }
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new IllegalStateException("interrupted while waiting for the schema registry at " + addresses, e);
        }
    }

    private @Nullable JsonNode attempt(String path, @Nullable String body, Verdict verdict)
            throws InterruptedException {
        HttpRequest.Builder request = HttpRequest.newBuilder(URI.create(addresses.get(current) + path))
                .timeout(TIMEOUT);
        if (body != null) {
            request.header("Content-Type", "application/vnd.schemaregistry.v1+json")
                    .POST(HttpRequest.BodyPublishers.ofString(body));
        }
        String problem;
        try {
            credentials.addTo(request, client());
            HttpResponse<String> response = client().send(request.build(), HttpResponse.BodyHandlers.ofString());
            JsonNode answer = json(response);
            if (verdict.isFinal(response.statusCode(), answer)) {
                return answer;
            }
            if (response.statusCode() == HttpURLConnection.HTTP_UNAUTHORIZED) {
                credentials.forgetToken();
            }
            problem = "HTTP status " + response.statusCode();
        } catch (IOException e) {
            problem = e.toString();
        }
        LOG.warn(
                "The schema registry at {} gave no answer to {} ({}); trying again",
                addresses.get(current),
                path,
                problem);
        return null;
    }

    /** Returns an empty object for anything else, such as a proxy's page. A parser's message might quote a token. */
    static JsonNode json(HttpResponse<String> response) {
        try {
            return response.body().stripLeading().startsWith("{")
                    ? JSON.readTree(response.body())
                    : JSON.createObjectNode();
        } catch (JsonProcessingException e) {
            return JSON.createObjectNode();
        }
    }

    private HttpClient client() {
        if (http == null) {
            HttpClient.Builder builder =
                    HttpClient.newBuilder().version(HttpClient.Version.HTTP_1_1).connectTimeout(TIMEOUT);
            SSLContext context = tls.get();
            http = (context == null ? builder : builder.sslContext(context)).build();
        }
        return http;
    }
}
