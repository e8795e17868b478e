package io.linematch.console;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.linematch.events.UserError;
import io.linematch.matcher.text.Messages;
import java.security.GeneralSecurityException;
import java.security.MessageDigest;
import java.util.EnumMap;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.eclipse.jetty.http.HttpCookie;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** Who may do what: the tokens, the page's sign-in, and the checks against other sites. */
final class Access {
    /** What a route needs. The main token may do all. */
    enum Right {
        WRITE,
        READ,
        TRACK
    }

    private static final String COOKIE = "linematch";
    private static final Pattern ADDRESS = Pattern.compile("\\d{1,3}(\\.\\d{1,3}){3}|\\[[0-9a-fA-F:.]+]");

    private final Map<Right, String> tokens = new EnumMap<>(Right.class);
    private final Set<String> hostNames;

    Access(ConsoleOptions options) {
        Map.of(
                        Right.WRITE,
                        "LINEMATCH_TOKEN",
                        Right.READ,
                        "LINEMATCH_READ_TOKEN",
                        Right.TRACK,
                        "LINEMATCH_TRACKER_TOKEN")
                .forEach((right, name) -> {
                    String token = options.environment.get(name);
                    if (token != null && !token.isBlank()) {
                        tokens.put(right, token.strip());
                    }
                });
        if (!tokens.isEmpty() && !tokens.containsKey(Right.WRITE)) {
            throw new UserError(
                    "a token that only reads or reports protects nothing without LINEMATCH_TOKEN; set that too");
        }
        if (Set.copyOf(tokens.values()).size() < tokens.size()) {
            throw new UserError(
                    "two of the tokens are the same, so the lesser could do what the greater can; give each its own");
        }
        hostNames = Stream.concat(Stream.of("localhost", options.bind), options.hostNames.stream())
                .map(name -> name.toLowerCase(Locale.ROOT))
                .collect(Collectors.toSet());
    }

    boolean isOpen() {
        return tokens.isEmpty();
    }

    /** Refuses a request from another site's page, or under a name that such a site could point here. */
    void checkSite(Request request, boolean isPage) {
        String host = requireNonNullElse(request.getHttpURI().getHost(), "");
        if (!hostNames.contains(host.toLowerCase(Locale.ROOT))
                && !ADDRESS.matcher(host).matches()) {
            throw new Refusal(
                    403,
                    "the console was not given the host name " + Messages.quote(host) + "; start it with --host-name");
        }
        String origin = request.getHeaders().get(HttpHeader.ORIGIN);
        String site = request.getHeaders().get("Sec-Fetch-Site");
        boolean otherOrigin = origin != null
                && !origin.replaceFirst("^https?://", "")
                        .equalsIgnoreCase(request.getHeaders().get(HttpHeader.HOST));
        // A link from elsewhere may open the page, which does nothing by itself.
        if (otherOrigin || (site != null && !site.equals("same-origin") && !site.equals("none") && !isPage)) {
            throw new Refusal(403, "a request from another site's page is refused");
        }
    }

    /** Returns what a request's token or sign-in is for, or null if it has none that is valid. */
    @Nullable
    Right rightOf(Request request, @Nullable String tokenInPath) {
        if (isOpen()) {
            return Right.WRITE;
        }
        String header = requireNonNullElse(request.getHeaders().get(HttpHeader.AUTHORIZATION), "");
        if (tokenInPath != null || header.regionMatches(true, 0, "Bearer ", 0, 7)) {
            return find(tokenInPath != null ? tokenInPath : header.substring(7).strip(), token -> token);
        }
        return Request.getCookies(request).stream()
                .filter(cookie -> cookie.getName().equals(COOKIE))
                .map(cookie -> find(cookie.getValue(), Access::sessionOf))
                .filter(Objects::nonNull)
                .findFirst()
                .orElse(null);
    }

    void require(Right needed, Request request, @Nullable String tokenInPath) {
        Right right = rightOf(request, tokenInPath);
        if (right == null) {
            throw new Refusal(
                    401, "this needs a valid token, as 'Authorization: Bearer TOKEN' or by the page's sign-in");
        }
        if (right != Right.WRITE && right != needed) {
            throw new Refusal(403, right == Right.READ ? "this token only reads" : "this token only reports positions");
        }
    }

    /** Returns the cookie for a token. It is worked out from the token, so every console knows it and none stores it. */
    HttpCookie signIn(String token, boolean secure) {
        Right right = find(token.strip(), each -> each);
        if (right == null || right == Right.TRACK) {
            throw new Refusal(401, "that token is not valid for the page");
        }
        return cookie(sessionOf(token.strip())).secure(secure).build();
    }

    HttpCookie signOut() {
        return cookie("").maxAge(0).build();
    }

    private static HttpCookie.Builder cookie(String value) {
        return HttpCookie.build(COOKIE, value)
                .httpOnly(true)
                .sameSite(HttpCookie.SameSite.STRICT)
                .path("/");
    }

    private @Nullable Right find(String given, UnaryOperator<String> form) {
        return tokens.entrySet().stream()
                .filter(token -> MessageDigest.isEqual(
                        given.getBytes(UTF_8), form.apply(token.getValue()).getBytes(UTF_8)))
                .map(Map.Entry::getKey)
                .findFirst()
                .orElse(null);
    }

    private static String sessionOf(String token) {
        try {
            Mac mac = Mac.getInstance("HmacSHA256");
            mac.init(new SecretKeySpec(token.getBytes(UTF_8), mac.getAlgorithm()));
            return HexFormat.of().formatHex(mac.doFinal("linematch console".getBytes(UTF_8)));
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException(e);
        }
    }
}
