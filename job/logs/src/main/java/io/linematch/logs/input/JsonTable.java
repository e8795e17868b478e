package io.linematch.logs.input;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.linematch.events.UserError;
import io.linematch.matcher.text.Messages;
import java.io.IOException;
import java.io.Reader;
import java.io.StringWriter;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** Turns JSON into a table with a row for each object: an array of them, one on each line, or GeoJSON features. */
public final class JsonTable {
    private static final Pattern START = Pattern.compile("[\\s\\x1E]*(\\[\\s*)?\\{\\s*\"(?s:.*)|\\s*\\[\\s*]\\s*");
    private static final int SNIFFED = 1000;
    private static final ObjectMapper JSON =
            new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    private JsonTable() {}

    /** Returns a file as it is, unless it is JSON. */
    public static TextFile of(TextFile file) throws IOException {
        char[] start = new char[SNIFFED];
        try (Reader reader = file.reader()) {
            if (!START.matcher(new String(start, 0, Math.max(0, reader.read(start))))
                    .matches()) {
                return file;
            }
        }
        List<Map<String, String>> objects = new ArrayList<>();
        List<JsonNode> values = values(file);
        for (JsonNode object : values.size() == 1 ? itemsOf(values.get(0), file) : values) {
            if (!object.isObject()) {
                throw new UserError(file.name() + " has " + Messages.quote(object.toString())
                        + " where an object is needed; give each row as one object");
            }
            objects.add(cellsOf(object));
        }
        List<String> header = objects.stream()
                .flatMap(object -> object.keySet().stream())
                .distinct()
                .toList();
        List<List<String>> rows = new ArrayList<>(List.of(header));
        objects.forEach(object -> rows.add(
                header.stream().map(name -> object.getOrDefault(name, "")).toList()));
        List<String> notes = new ArrayList<>(file.notes());
        notes.add(file.name() + " is JSON, and is read as a table whose row 2 is its first object");
        return new TextFile(file.name(), Containers.asText(rows), UTF_8, file.damaged(), notes);
    }

    /** Returns all of a file's values, however they are spread over its lines. */
    public static List<JsonNode> values(TextFile file) throws IOException {
        StringWriter text = new StringWriter();
        try (Reader reader = file.reader()) {
            reader.transferTo(text);
        }
        // A GeoJSON text sequence has a record separator before each value.
        try (JsonParser parser = JSON.createParser(text.toString().replace('\u001E', ' '))) {
            return JSON.readValues(parser, JsonNode.class).readAll();
        } catch (JsonProcessingException e) {
            throw new UserError(file.name() + " is not valid JSON"
                    + (e.getLocation() == null
                            ? ""
                            : " at line " + e.getLocation().getLineNr()) + ": " + e.getOriginalMessage());
        }
    }

    /** An array, an object round one array of objects, or a single row. */
    private static List<JsonNode> itemsOf(JsonNode whole, TextFile file) {
        if (whole.isArray()) {
            return whole.valueStream().toList();
        }
        List<String> arrays = whole.has("features")
                ? List.of("features")
                : whole.propertyStream()
                        .filter(field -> field.getValue().path(0).isObject())
                        .map(Map.Entry::getKey)
                        .toList();
        if (arrays.size() > 1) {
            throw new UserError(
                    file.name() + " has the arrays " + arrays + "; save the one that is meant as a file of its own");
        }
        return arrays.isEmpty()
                ? List.of(whole)
                : whole.get(arrays.get(0)).valueStream().toList();
    }

    private static Map<String, String> cellsOf(JsonNode object) {
        Map<String, String> cells = new LinkedHashMap<>();
        if (!object.path("type").asText().equals("Feature")) {
            flatten("", object, cells);
            return cells;
        }
        flatten("", object.path("properties"), cells);
        if (object.has("id") && cells.keySet().stream().noneMatch("id"::equalsIgnoreCase)) {
            cells.put("id", object.get("id").asText());
        }
        if (object.at("/geometry/type").asText().equals("Point")) {
            cells.keySet().removeIf(name -> name.equalsIgnoreCase("longitude") || name.equalsIgnoreCase("latitude"));
            cells.put("longitude", spell(object.at("/geometry/coordinates/0")));
            cells.put("latitude", spell(object.at("/geometry/coordinates/1")));
        }
        return cells;
    }

    /** The fields of an inner object become columns such as {@code location.km}. */
    private static void flatten(String prefix, JsonNode object, Map<String, String> cells) {
        object.forEachEntry((name, value) -> {
            if (value.isObject()) {
                flatten(prefix + name + ".", value, cells);
            } else {
                cells.put(prefix + name, spell(value));
            }
        });
    }

    private static String spell(JsonNode value) {
        return value.isNull() ? "" : value.isContainerNode() ? value.toString() : value.asText();
    }
}
