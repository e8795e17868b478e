package io.linematch.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import io.linematch.events.Receipts;
import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.matcher.command.Names;
import io.linematch.schemas.LineEvent;
import java.io.IOException;
import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.ZonedDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.TemporalAccessor;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicLong;
import org.eclipse.jetty.util.Fields;
import org.jspecify.annotations.Nullable;

/** Positions from phones, in the OsmAnd protocol. An app sends again whatever gets no 2xx, and holds back all that follows. */
final class TrackerRoute {
    private static final int LARGEST_BODY = 64 * 1024;

    final AtomicLong accepted = new AtomicLong();
    final AtomicLong dropped = new AtomicLong();
    private final Answers answers;

    TrackerRoute(Answers answers) {
        this.answers = answers;
    }

    @SuppressWarnings("FutureReturnValueIgnored") // Both complete, at the latest when their time is up.
    void take(Exchange exchange, String line) throws IOException {
        LineEvent report;
        try {
            report = read(line, exchange.query(), new String(exchange.body(LARGEST_BODY), UTF_8).strip());
        } catch (Refusal | IllegalArgumentException | DateTimeException e) {
            dropped.incrementAndGet();
            exchange.answer(200, Map.of("status", "dropped", "message", String.valueOf(e.getMessage())));
            return;
        }
        Answers.Asked asked =
                answers.ask(List.of(answers.question(report)), false).get(0);
        asked.answer.thenAccept(receipt -> {
            if (!receipt.getStatus().equals(Answers.UNAVAILABLE)) {
                (receipt.getStatus().equals(Receipts.REJECTED) ? dropped : accepted).incrementAndGet();
            }
        });
        asked.taken.thenAcceptAsync(
                taken -> exchange.answer(taken ? 200 : 503, Map.of("status", taken ? "sent" : Answers.UNAVAILABLE)),
                exchange.request().getComponents().getExecutor());
    }

    static LineEvent read(String line, Fields query, String body) {
        Map<String, String> values = new HashMap<>();
        query.forEach(field -> values.put(field.getName(), field.getValue()));
        if (body.startsWith("{")) {
            JsonNode json = Exchange.parse(body.getBytes(UTF_8));
            Map.of(
                            "id",
                            "/device_id",
                            "timestamp",
                            "/location/timestamp",
                            "lat",
                            "/location/coords/latitude",
                            "lon",
                            "/location/coords/longitude",
                            "heading",
                            "/location/coords/heading")
                    .forEach((name, path) -> values.compute(
                            name,
                            (unused, old) ->
                                    json.at(path).isValueNode() ? json.at(path).asText(null) : old));
        } else {
            Exchange.fieldsOf(body).forEach(field -> values.put(field.getName(), field.getValue()));
        }
        values.values().removeIf(String::isEmpty);
        String[] location = values.getOrDefault("location", "").split(",", -1);
        if (location.length == 2) {
            values.putIfAbsent("lat", location[0]);
            values.putIfAbsent("lon", location[1]);
        }
        String id = values.getOrDefault("id", values.getOrDefault("deviceid", ""));
        Names.check("line", line);
        Names.check("id", id);
        Double heading = number(values.getOrDefault("bearing", values.get("heading")));
        Double latitude = number(values.get("lat"));
        return Translation.toRecord(
                line,
                Event.updateServer(id, null, null)
                        .withTime(time(values.get("timestamp")))
                        .withLatitude(latitude)
                        .withLongitude(number(values.get("lon")))
                        .withHeading(latitude == null || heading == null || heading < 0 ? null : heading));
    }

    private static @Nullable Double number(@Nullable String text) {
        return text == null ? null : new BigDecimal(text.strip()).doubleValue();
    }

    /** Seconds below 2³¹, or else milliseconds; or a date and a time, in UTC unless it has a zone. */
    private static @Nullable Long time(@Nullable String text) {
        if (text == null) {
            return null;
        }
        if (text.matches("\\d{1,18}(\\.\\d+)?")) {
            double number = Double.parseDouble(text);
            return Math.round(number < 0x1p31 ? 1000 * number : number);
        }
        // In a query, the plus of an offset that was not escaped has become a space.
        TemporalAccessor time = DateTimeFormatter.ISO_DATE_TIME.parseBest(
                text.replaceFirst("(?<=^.{10}) ", "T").replace(' ', '+'), ZonedDateTime::from, LocalDateTime::from);
        return (time instanceof ZonedDateTime zoned
                        ? zoned.toInstant()
                        : LocalDateTime.from(time).toInstant(ZoneOffset.UTC))
                .toEpochMilli();
    }
}
