package io.linematch.console;

import static java.util.Objects.requireNonNullElse;

import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import java.util.Map;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Handler;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;

/** Finds a request's route, and checks that it may use it. {@code openapi.json} describes them all. */
final class RequestHandler extends Handler.Abstract {
    private static final Map<String, String> FILE_TYPES =
            Map.of("js", "text/javascript", "css", "text/css", "svg", "image/svg+xml");

    private final Access access;
    private final Health health;
    private final EventRoute events;
    private final LineRoutes lines;
    private final Streams streams;
    private final TrackerRoute trackers;

    RequestHandler(Access access, Health health, Answers answers, LineRoutes lines, Streams streams) {
        this.access = access;
        this.health = health;
        this.lines = lines;
        this.streams = streams;
        events = new EventRoute(answers);
        trackers = new TrackerRoute(answers);
    }

    @Override
    public boolean handle(Request request, Response response, Callback callback)
            throws IOException, InterruptedException {
        response.getHeaders()
                .put(HttpHeader.CACHE_CONTROL, "no-store")
                .put("X-Content-Type-Options", "nosniff")
                .put("Content-Security-Policy", "default-src 'self'; frame-ancestors 'none'; base-uri 'none'")
                .put("Referrer-Policy", "same-origin");
        Exchange exchange = new Exchange(request, response, callback);
        try {
            route(exchange, exchange.path());
        } catch (Refusal refusal) {
            if (refusal.status == 401) {
                response.getHeaders().put(HttpHeader.WWW_AUTHENTICATE, "Bearer");
            }
            exchange.answer(refusal.status, Map.of("error", String.valueOf(refusal.getMessage())));
        }
        return true;
    }

    private void route(Exchange exchange, List<String> path) throws IOException, InterruptedException {
        Request request = exchange.request();
        String first = path.isEmpty() ? "" : path.get(0);
        access.checkSite(request, first.isEmpty());
        if (first.equals("osmand") && (path.size() == 2 || path.size() == 3)) {
            access.require(
                    Access.Right.TRACK,
                    request,
                    path.size() == 3 && !path.get(2).isEmpty() ? path.get(2) : null);
            exchange.requireMethod("GET", "POST");
            trackers.take(exchange, path.get(1));
        } else if (path.equals(List.of("api", "session"))) {
            session(exchange);
        } else if (path.equals(List.of("api", "events"))) {
            access.require(Access.Right.WRITE, request, null);
            exchange.requireMethod("POST");
            events.post(exchange);
        } else if (first.equals("api")) {
            access.require(Access.Right.READ, request, null);
            exchange.requireMethod("GET");
            read(exchange, path.subList(1, path.size()));
        } else {
            exchange.requireMethod("GET", "HEAD");
            page(exchange, String.join("/", path));
        }
    }

    private void read(Exchange exchange, List<String> path) throws IOException, InterruptedException {
        boolean ofLine = path.size() > 1 && path.get(0).equals("lines");
        if (path.equals(List.of("lines"))) {
            lines.list(exchange);
        } else if (ofLine && path.size() == 2) {
            lines.line(exchange, path.get(1));
        } else if (ofLine && path.size() == 3 && path.get(2).equals("stream")) {
            streams.open(exchange, path.get(1));
        } else if (ofLine && path.size() == 4 && path.get(2).equals("requests")) {
            lines.request(exchange, path.get(1), path.get(3));
        } else if (path.equals(List.of("status"))) {
            exchange.answer(
                    200,
                    Exchange.JSON
                            .createObjectNode()
                            .put("kafka", health.hasKafka())
                            .put("job", health.hasJob())
                            .put("unreadable", health.unreadable())
                            .put("signedIn", !access.isOpen())
                            .put("mayWrite", access.rightOf(exchange.request(), null) == Access.Right.WRITE)
                            .put("positionsAccepted", trackers.accepted.get())
                            .put("positionsDropped", trackers.dropped.get()));
        } else if (path.equals(List.of("openapi.json"))) {
            exchange.answer(200, "application/json", file("openapi.json"));
        } else {
            throw noRoute();
        }
    }

    private void session(Exchange exchange) throws IOException {
        exchange.requireMethod("POST", "DELETE");
        boolean secure = requireNonNullElse(exchange.request().getHeaders().get(HttpHeader.ORIGIN), "")
                .startsWith("https:");
        Response.addCookie(
                exchange.response(),
                exchange.request().getMethod().equals("DELETE")
                        ? access.signOut()
                        : access.signIn(
                                Exchange.parse(exchange.body(4096))
                                        .path("token")
                                        .asText(""),
                                secure));
        exchange.answer(200, Map.of());
    }

    /** The page's own files say nothing of any line, and the sign-in needs them. */
    private void page(Exchange exchange, String name) throws IOException {
        String type = FILE_TYPES.get(name.replaceFirst("^[a-z-]+\\.", ""));
        if (name.equals("health")) {
            exchange.answer(health.hasKafka() ? 200 : 503, Map.of("status", health.hasKafka() ? "up" : "down"));
        } else if (name.isEmpty()) {
            boolean known = access.rightOf(exchange.request(), null) != null;
            if (!known) {
                exchange.response().getHeaders().put(HttpHeader.WWW_AUTHENTICATE, "Bearer");
            }
            exchange.answer(known ? 200 : 401, "text/html;charset=utf-8", file("index.html"));
        } else if (type != null) {
            exchange.answer(200, type + ";charset=utf-8", file(name));
        } else {
            throw noRoute();
        }
    }

    private static byte[] file(String name) throws IOException {
        try (InputStream in = RequestHandler.class.getResourceAsStream(name)) {
            if (in == null) {
                throw noRoute();
            }
            return in.readAllBytes();
        }
    }

    private static Refusal noRoute() {
        return new Refusal(
                404, "there is no such route; /api/openapi.json lists them, and a / in a name is written %2F");
    }
}
