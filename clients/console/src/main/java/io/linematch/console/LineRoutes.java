package io.linematch.console;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.linematch.console.live.Alert;
import io.linematch.console.live.EventLog;
import io.linematch.console.live.Lines;
import io.linematch.console.live.LiveLine;
import io.linematch.console.live.LiveRequest;
import io.linematch.console.live.LiveServer;
import io.linematch.console.live.Sentences;
import io.linematch.console.live.Waiting;
import io.linematch.matcher.settings.Setting;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.AssignmentType;
import io.linematch.schemas.LineState;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.DoubleToIntFunction;
import java.util.function.Function;
import java.util.function.ToIntFunction;
import java.util.stream.DoubleStream;

/** The routes that read the lines. */
record LineRoutes(Lines lines, Duration within) {
    static final int LONGEST_PAGE = 5000;
    private static final int USUAL_PAGE = 1000;
    private static final int MOST_LISTED = 100;
    private static final int BINS = 120;

    /** A checkpoint takes about a second, and until then the state does not show what has just been answered. */
    private static final Duration CATCHING_UP = Duration.ofSeconds(3);

    void list(Exchange exchange) {
        String search =
                requireNonNullElse(exchange.query().getValue("search"), "").toLowerCase(Locale.ROOT);
        List<ObjectNode> found = new ArrayList<>();
        for (LiveLine line : lines.all()) {
            synchronized (line) {
                if (line.isOpen() && line.name.toLowerCase(Locale.ROOT).contains(search)) {
                    List<Alert> alerts = Alert.of(line, within);
                    ObjectNode row = heading(line)
                            .put("servers", total(line, LineState::getServers))
                            .put("requests", total(line, LineState::getRequests))
                            .put("alerts", alerts.size());
                    found.add(row.putPOJO(
                            "alertTypes",
                            alerts.stream().map(Alert::type).distinct().toList()));
                }
            }
        }
        found.sort(Comparator.<ObjectNode>comparingInt(row ->
                        row.get("alerts").asInt() > 0 ? 0 : row.get("waiting").asInt() > 0 ? 1 : 2)
                .thenComparing(row -> row.get("line").asText()));
        exchange.response().getHeaders().put("X-Total-Count", found.size());
        exchange.answer(200, page(found, exchange));
    }

    void line(Exchange exchange, String name) throws InterruptedException {
        double from = exchange.number("from", -Double.MAX_VALUE, -Double.MAX_VALUE, Double.MAX_VALUE);
        double to = exchange.number("to", Double.MAX_VALUE, from, Double.MAX_VALUE);
        LiveLine line = find(exchange, name);
        ObjectNode json;
        synchronized (line) {
            if (!line.isOpen()) {
                throw unknown(name);
            }
            List<LiveServer> servers = line.serversAlong().stream()
                    .filter(server -> server.position() >= from && server.position() <= to)
                    .toList();
            List<LiveRequest> requests = line.requestsAlong().stream()
                    .filter(request -> request.position() >= from && request.position() <= to)
                    .toList();
            List<Alert> alerts = Alert.of(line, within);
            Waiting waiting = new Waiting(line);
            long next = offset(exchange) + limit(exchange);
            json = heading(line)
                    .put("now", line.now())
                    .put("clock", line.first().getTime())
                    .put("serverCount", total(line, LineState::getServers))
                    .put("requestCount", total(line, LineState::getRequests))
                    .put("alertCount", alerts.size())
                    .put("next", next < Math.max(servers.size(), requests.size()) ? Long.valueOf(next) : null);
            ObjectNode settings = json.putObject("settings");
            Setting.ALL.stream()
                    .filter(setting ->
                            setting != Setting.REGIONS && line.first().get(setting.name()) != null)
                    .forEach(setting ->
                            settings.putPOJO(setting.name(), line.first().get(setting.name())));
            page(servers, exchange).forEach(withList(json, "servers", LineRoutes::server));
            page(requests, exchange).forEach(withList(json, "requests", request -> request(request, waiting)));
            line.queue().stream()
                    .limit(MOST_LISTED)
                    .forEach(withList(json, "queue", request -> request(request, waiting)));
            json.putPOJO("alerts", alerts.stream().limit(MOST_LISTED).toList()).putPOJO("moves", latestMoves(line));
            addSpread(json, line, servers, requests, from, to);
        }
        exchange.answer(200, json);
    }

    void request(Exchange exchange, String name, String id) throws InterruptedException {
        LiveLine line = find(exchange, name);
        ObjectNode json;
        synchronized (line) {
            LiveRequest request = line.request(id);
            List<ObjectNode> history = new ArrayList<>();
            for (EventLog.Entry step : line.log.entries()) {
                step.changes().stream()
                        .filter(change -> id.equals(change.getRequest())
                                || (change.getType() == AssignmentType.closed
                                        && change.getRegion() == 0
                                        && isPresentAfter(history)))
                        .forEach(change -> history.add(Json.of(change, step)));
            }
            if (request == null && history.isEmpty()) {
                throw new Refusal(
                        404,
                        "line " + Messages.quote(name) + " has no request " + Messages.quote(id)
                                + ", and has had none lately");
            }
            json = request == null
                    ? Exchange.JSON.createObjectNode().put("request", id).put("standing", "absent")
                    : request(request, new Waiting(line));
            json.put("line", name).putPOJO("history", history);
        }
        exchange.answer(200, json);
    }

    private static boolean isPresentAfter(List<ObjectNode> history) {
        return !history.isEmpty()
                && !Set.of("released", "closed")
                        .contains(history.get(history.size() - 1).get("type").asText());
    }

    private LiveLine find(Exchange exchange, String name) throws InterruptedException {
        LiveLine line = lines.find(name);
        if (line == null) {
            throw unknown(name);
        }
        synchronized (line) {
            line.awaitAnswered(exchange.flag("wait", true) ? CATCHING_UP : Duration.ZERO);
        }
        return line;
    }

    static Refusal unknown(String name) {
        return new Refusal(404, "no line " + Messages.quote(name) + " is open");
    }

    private static ObjectNode heading(LiveLine line) {
        return Exchange.JSON
                .createObjectNode()
                .put("line", line.name)
                .put("policy", line.first().getPolicy())
                .put("kind", line.isFleet() ? "fleet" : line.hasSlots() ? "diary" : "plain")
                .put("waiting", line.waiting())
                .put(
                        "cost",
                        line.regions().stream().mapToDouble(LineState::getCost).sum())
                .put(
                        "optimum",
                        line.regions().stream()
                                .mapToDouble(LineState::getOptimum)
                                .sum());
    }

    private static int total(LiveLine line, ToIntFunction<LineState> count) {
        return line.regions().stream().mapToInt(count).sum();
    }

    private static ObjectNode server(LiveServer server) {
        ObjectNode json = Exchange.JSON
                .createObjectNode()
                .put("server", server.id())
                .put("position", server.position())
                .put("region", server.region())
                .put("capacity", server.capacity())
                .put("load", server.load())
                .put("closed", server.closed());
        return server.crew() == null ? json : json.setAll(Exchange.JSON.<ObjectNode>valueToTree(server.crew()));
    }

    private static ObjectNode request(LiveRequest request, Waiting waiting) {
        ObjectNode json = Exchange.JSON
                .createObjectNode()
                .put("request", request.id())
                .put("position", request.position())
                .put("region", request.region())
                .put("standing", request.server() == null ? "waiting" : "assigned")
                .put("server", request.server())
                .put("pinned", request.pinned())
                .put("queuePriority", request.priority());
        if (request.server() == null) {
            String reason = waiting.why(request);
            json.put("reason", reason).put("why", Sentences.reason(reason));
        } else {
            json.put("distance", request.distance()).put("serverPosition", request.serverPosition());
        }
        if (request.server() == null || request.call() != null) {
            json.put("since", request.since());
        }
        return request.call() == null ? json : json.setAll(Exchange.JSON.<ObjectNode>valueToTree(request.call()));
    }

    /** Returns the latest changes, the newest step first. */
    private static List<ObjectNode> latestMoves(LiveLine line) {
        List<ObjectNode> moves = new ArrayList<>();
        for (long place = line.log.end() - 1; place >= line.log.start() && moves.size() < MOST_LISTED; place--) {
            EventLog.Entry step = line.log.get(place);
            step.changes().stream()
                    .limit(MOST_LISTED - moves.size())
                    .forEach(change -> moves.add(Json.of(change, step)));
        }
        return moves;
    }

    /** Adds the whole line's ends, and how those that were asked for lie between theirs, for when they are too many to draw. */
    private static void addSpread(
            ObjectNode json,
            LiveLine line,
            List<LiveServer> servers,
            List<LiveRequest> requests,
            double from,
            double to) {
        DoubleSummaryStatistics all = DoubleStream.concat(
                        line.serversAlong().stream().mapToDouble(LiveServer::position),
                        line.requestsAlong().stream().mapToDouble(LiveRequest::position))
                .summaryStatistics();
        if (all.getCount() == 0) {
            return;
        }
        double low = Math.max(from, all.getMin());
        double high = Math.max(low, Math.min(to, all.getMax()));
        DoubleToIntFunction bin =
                position -> high == low ? 0 : (int) Math.min(BINS - 1, BINS * (position - low) / (high - low));
        long[] places = new long[BINS];
        int[] assigned = new int[BINS];
        int[] waiting = new int[BINS];
        servers.forEach(server -> places[bin.applyAsInt(server.position())] += server.capacity());
        requests.forEach(
                request -> (request.server() == null ? waiting : assigned)[bin.applyAsInt(request.position())]++);
        json.putObject("spread")
                .put("first", all.getMin())
                .put("last", all.getMax())
                .put("from", low)
                .put("to", high)
                .putPOJO("places", places)
                .putPOJO("assigned", assigned)
                .putPOJO("waiting", waiting);
    }

    private static <T> Consumer<T> withList(ObjectNode json, String name, Function<T, ObjectNode> form) {
        ArrayNode list = json.putArray(name);
        return item -> list.add(form.apply(item));
    }

    private static <T> List<T> page(List<T> all, Exchange exchange) {
        return all.stream().skip(offset(exchange)).limit(limit(exchange)).toList();
    }

    private static long offset(Exchange exchange) {
        return (long) exchange.number("offset", 0, 0, Integer.MAX_VALUE);
    }

    private static long limit(Exchange exchange) {
        return (long) exchange.number("limit", USUAL_PAGE, 1, LONGEST_PAGE);
    }
}
