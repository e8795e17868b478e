package io.linematch.schemas;

import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.InetAddress;
import java.net.URI;
import java.net.URISyntaxException;
import java.net.UnknownHostException;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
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

    private static final Duration TIMEOUT = Duration.ofSeconds(10);

    private static final Logger LOG = LoggerFactory.getLogger(SchemaRegistry.class);
    private static final ObjectMapper JSON = new ObjectMapper();
    private static final long FIRST_PAUSE_MILLIS = 100;
    private static final long LONGEST_PAUSE_MILLIS = 10_000;

    private static final int MOST_REDIRECTS = 5;
    private static final Pattern UNDERSCORE_HOST = Pattern.compile("([\\w.-]*_[\\w.-]*)(:\\d+)?");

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
            boolean plain = "http".equals(address.getScheme());
            if (underscoreHost(address) != null && !plain) {
                throw new IllegalArgumentException(
                        "the schema registry's host has an underscore, which no TLS certificate can name; use another of its names");
            }
            if ((address.getHost() != null || underscoreHost(address) != null)
                    && address.getUserInfo() == null
                    && (plain || "https".equals(address.getScheme()))) {
                return address.toString().replaceFirst("/+$", "");
            }
        } catch (URISyntaxException e) {
            // Its message would repeat any credentials.
        }
        throw new IllegalArgumentException(
                "the schema registry's address must look like https://host:8081, with no credentials in it");
    }

    /** Returns the host if it is a name such as schema_registry, which Compose allows and Java's client does not. */
    private static @Nullable String underscoreHost(URI address) {
        Matcher host = UNDERSCORE_HOST.matcher(String.valueOf(address.getRawAuthority()));
        return host.matches() ? host.group(1) : null;
    }

    private static URI reachable(URI address) throws UnknownHostException {
        String host = underscoreHost(address);
        if (host == null) {
            return address;
        }
        String number = InetAddress.getByName(host).getHostAddress();
        return URI.create(address.toString()
                .replaceFirst(Pattern.quote(host), number.contains(":") ? "[" + number + "]" : number));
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
        String problem;
        try {
            HttpResponse<String> response = send(URI.create(addresses.get(current) + path), body);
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

    /** Follows redirects only on the same host and never out of TLS, as the credentials go along. */
    private HttpResponse<String> send(URI first, @Nullable String body) throws IOException, InterruptedException {
        URI address = reachable(first);
        for (int redirects = 0; ; redirects++) {
            HttpRequest.Builder request = HttpRequest.newBuilder(address);
            if (body != null) {
                request.header("Content-Type", "application/vnd.schemaregistry.v1+json")
                        .POST(HttpRequest.BodyPublishers.ofString(body));
            }
            credentials.addTo(request, client());
            HttpResponse<String> response = exchange(client(), request.build());
            Optional<String> location = response.headers().firstValue("Location");
            if (response.statusCode() / 100 != 3 || location.isEmpty()) {
                return response;
            }
            URI next = address.resolve(location.get());
            boolean safe = address.getHost().equalsIgnoreCase(next.getHost())
                    && ("https".equals(next.getScheme()) || address.getScheme().equals(next.getScheme()));
            if (!safe || redirects == MOST_REDIRECTS) {
                throw new IllegalStateException(
                        "the schema registry at " + addresses.get(current) + " redirects to " + next.getScheme() + "://"
                                + next.getAuthority() + next.getRawPath() + "; give the registry's own address");
            }
            address = next;
        }
    }

    /** A request's own timeout ends with the headers, and this one covers the body too. */
    static HttpResponse<String> exchange(HttpClient client, HttpRequest request)
            throws IOException, InterruptedException {
        CompletableFuture<HttpResponse<String>> response =
                client.sendAsync(request, HttpResponse.BodyHandlers.ofString());
        try {
            return response.get(TIMEOUT.toMillis(), TimeUnit.MILLISECONDS);
        } catch (TimeoutException e) {
            throw new IOException("no whole answer in " + TIMEOUT.toSeconds() + " s", e);
        } catch (ExecutionException e) {
            throw e.getCause() instanceof IOException cause ? cause : new IOException(e.getCause());
        } finally {
            response.cancel(true);
        }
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
