package io.linematch.matcher;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;

/** Reads the events of one line from a test resource in JSON Lines. */
final class EventFile {
    private EventFile() {}

    static List<JsonNode> rows(String resource) throws IOException {
        try (InputStream in = EventFile.class.getResourceAsStream("/" + resource)) {
            return new ObjectMapper()
                    .readerFor(JsonNode.class)
                    .<JsonNode>readValues(in)
                    .readAll();
        }
    }

    static List<Event> events(String resource) throws IOException {
        return rows(resource).stream().map(EventFile::event).toList();
    }

    static Settings settings(JsonNode open) {
        return Settings.defaults()
                .withResolution(1.0)
                .withPolicy(Policy.of(open.get("policy").asText()))
                .withT(open.has("t") ? open.get("t").asDouble() : null)
                .withEpsilon(open.has("epsilon") ? open.get("epsilon").asDouble() : null)
                .withMaxMoves(open.has("maxMoves") ? open.get("maxMoves").asInt() : null);
    }

    private static Event event(JsonNode row) {
        String id = row.path("id").asText();
        double position = row.path("position").asDouble();
        return switch (row.get("type").asText()) {
            case "open" -> Event.open(settings(row));
            case "server" -> Event.server(id, position, row.path("capacity").asInt(1));
            case "request" -> Event.request(id, position);
            case "release" -> Event.release(id);
            case "retire" -> Event.retire(id);
            case "pin" -> Event.pin(id);
            default -> throw new IllegalArgumentException(row.toString());
        };
    }
}
