package io.linematch.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.URI;
import java.net.URLEncoder;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** A password, a fixed bearer token, or tokens from an OAuth issuer, under the names that Confluent's clients use. */
final class RegistryCredentials {
    private static final String SOURCE = "bearer.auth.credentials.source";
    private static final String TOKEN = "bearer.auth.token";
    private static final String ISSUER = "bearer.auth.issuer.endpoint.url";
    private static final String CLIENT_ID = "bearer.auth.client.id";
    private static final String CLIENT_SECRET = "bearer.auth.client.secret";
    private static final Map<String, String> HEADERS = Map.of(
            "bearer.auth.logical.cluster",
            "target-sr-cluster",
            "bearer.auth.identity.pool.id",
            "Confluent-Identity-Pool-Id");

    private final Map<String, String> settings;
    private final boolean usesIssuer;

    /** Kept until the registry refuses it: calls are too rare for renewing it early to save anything. */
    private @Nullable String issued;

    RegistryCredentials(Map<String, String> settings) {
        this.settings = Map.copyOf(settings);
        String source = settings.getOrDefault(SOURCE, settings.containsKey(ISSUER) ? "OAUTHBEARER" : "");
        List<String> needed = switch (source) {
            case "" -> List.of();
            case "STATIC_TOKEN" -> List.of(TOKEN);
            case "OAUTHBEARER" -> List.of(ISSUER, CLIENT_ID, CLIENT_SECRET);
            default ->
                throw new IllegalArgumentException(SOURCE + " is " + source + "; use STATIC_TOKEN or OAUTHBEARER");
        };
        for (String name : needed) {
            if (!settings.containsKey(name)) {
                throw new IllegalArgumentException(SOURCE + " " + source + " needs " + name);
            }
        }
        usesIssuer = source.equals("OAUTHBEARER");
        if ("SASL_INHERIT".equals(settings.get("basic.auth.credentials.source"))
                && !settings.containsKey("basic.auth.user.info")) {
            LoggerFactory.getLogger(SchemaRegistry.class)
                    .warn(
                            "basic.auth.credentials.source is SASL_INHERIT, but there is no SASL user name and password to inherit; set basic.auth.user.info");
        }
    }

    void addTo(HttpRequest.Builder request, HttpClient http) throws IOException, InterruptedException {
        if (usesIssuer && issued == null) {
            issued = fetchToken(http);
        }
        String token = usesIssuer ? issued : settings.get(TOKEN);
        String password = settings.get("basic.auth.user.info");
        if (token != null) {
            request.header("Authorization", "Bearer " + token.strip());
        } else if (password != null) {
            request.header("Authorization", basic(password));
        }
        HEADERS.forEach((setting, header) -> {
            if (settings.containsKey(setting)) {
                request.header(header, settings.get(setting));
            }
        });
    }

    void forgetToken() {
        issued = null;
    }

    /** The client credentials grant of RFC 6749, section 4.4. */
    private String fetchToken(HttpClient http) throws IOException, InterruptedException {
        String scope = settings.get("bearer.auth.scope");
        HttpResponse<String> response = RegistryHttp.exchange(
                http,
                HttpRequest.newBuilder(URI.create(requireNonNull(settings.get(ISSUER))))
                        .header("Authorization", basic(settings.get(CLIENT_ID) + ":" + settings.get(CLIENT_SECRET)))
                        .header("Content-Type", "application/x-www-form-urlencoded")
                        .POST(HttpRequest.BodyPublishers.ofString("grant_type=client_credentials"
                                + (scope == null ? "" : "&scope=" + URLEncoder.encode(scope, UTF_8))))
                        .build());
        JsonNode token = RegistryHttp.json(response).get("access_token");
        if (token == null) {
            throw new IOException(ISSUER + " gave no token: HTTP status " + response.statusCode());
        }
        return token.asText();
    }

    private static String basic(String userAndPassword) {
        return "Basic " + Base64.getEncoder().encodeToString(userAndPassword.getBytes(UTF_8));
    }
}
