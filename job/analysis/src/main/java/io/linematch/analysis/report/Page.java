package io.linematch.analysis.report;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.linematch.events.Printable;
import io.linematch.logs.input.Units;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.List;

/** Writes a report as one HTML file that needs nothing else. */
final class Page {
    private final ObjectMapper json = new ObjectMapper();

    /** What the page's script reads. */
    final ObjectNode data = json.createObjectNode();

    private final ArrayNode notes = data.putArray("notes");

    Page(Units units) {
        ZoneId zone = units.zone().normalized();
        data.put("axis", units.position().name())
                .put("clock", units.clock().name())
                .put("unit", Printable.of(units.distanceSuffix()))
                .put("zone", zone.equals(ZoneOffset.UTC) ? "UTC" : zone.getId());
    }

    void addNotes(List<String> more) {
        more.forEach(note -> notes.add(Printable.of(note)));
    }

    void write(Path file, String template, List<String> scripts) throws IOException {
        StringBuilder script = new StringBuilder();
        for (String name : scripts) {
            script.append(resource(name));
        }
        // The data goes in last, with no "<" left in it, so that no id can end its element or pass for a placeholder.
        Files.writeString(
                file,
                resource(template)
                        .replace("/*STYLE*/", resource("report.css"))
                        .replace("/*SCRIPT*/", script)
                        .replace("/*DATA*/", json.writeValueAsString(data).replace("<", "\\u003c")));
    }

    private static String resource(String name) throws IOException {
        try (InputStream in = requireNonNull(Page.class.getResourceAsStream(name), name)) {
            return new String(in.readAllBytes(), UTF_8);
        }
    }
}
