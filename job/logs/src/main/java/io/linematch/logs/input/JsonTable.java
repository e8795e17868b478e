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
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Turns JSON into a table with a row for each object: an array of them, one on each line, or GeoJSON features. */
public final class JsonTable {
    private static final Pattern START = Pattern.compile("[\\s\\x1E]*(\\[\\s*)?\\{\\s*\"(?s:.*)|\\s*\\[\\s*]\\s*");
    private static final int SNIFFED = 1000;
    private static final int MOST_NAMED = 20;
    private static final int MOST_ITEMS = 4;
    private static final ObjectMapper JSON =
            new ObjectMapper().enable(DeserializationFeature.USE_BIG_DECIMAL_FOR_FLOATS);

    private JsonTable() {}

    /** Returns a file as it is, unless it is JSON. Of several lists, one must be named. */
    public static TextFile of(TextFile file, @Nullable String list) throws IOException {
        char[] start = new char[SNIFFED];
        try (Reader reader = file.reader()) {
            if (!START.matcher(new String(start, 0, Math.max(0, reader.read(start))))
                    .matches()) {
                return file;
            }
        }
        List<Map<String, String>> objects = new ArrayList<>();
        List<JsonNode> values = values(file);
        for (JsonNode object : values.size() == 1 ? itemsOf(values.get(0), file, list) : values) {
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
    private static List<JsonNode> itemsOf(JsonNode whole, TextFile file, @Nullable String list) {
        if (whole.isArray()) {
            return whole.valueStream().toList();
        }
        Map<String, JsonNode> lists = new LinkedHashMap<>();
        findLists("", whole, lists);
        String name = list != null
                ? list
                : lists.containsKey("features")
                        ? "features"
                        : lists.size() == 1 ? lists.keySet().iterator().next() : null;
        JsonNode chosen = name == null ? null : lists.get(name);
        if (chosen == null && !lists.isEmpty()) {
            throw new UserError(file.name() + " has the lists "
                    + lists.keySet().stream()
                            .limit(MOST_NAMED)
                            .map(Messages::quote)
                            .toList() + "; name the one that is meant with --server-sheet or --request-sheet");
        }
        return chosen != null
                ? chosen.valueStream().toList()
                : whole.path("features").isArray() ? List.of() : List.of(whole);
    }

    private static void findLists(String prefix, JsonNode object, Map<String, JsonNode> lists) {
        object.forEachEntry((name, value) -> {
            if (value.isObject()) {
                findLists(prefix + name + ".", value, lists);
            } else if (value.path(0).isObject()) {
                lists.put(prefix + name, value);
            }
        });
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

    /** The fields of an inner object become columns such as {@code location.km}, and a list's first items such as {@code point.0}. */
    private static void flatten(String prefix, JsonNode object, Map<String, String> cells) {
        object.forEachEntry((name, value) -> addCells(prefix + name, value, cells));
    }

    private static void addCells(String name, JsonNode value, Map<String, String> cells) {
        if (value.isObject()) {
            flatten(name + ".", value, cells);
        } else if (value.isArray() && value.valueStream().allMatch(JsonNode::isTextual)) {
            cells.put(name, value.valueStream().map(JsonNode::asText).collect(Collectors.joining(";")));
        } else {
            cells.put(name, spell(value));
        }
        for (int i = 0; value.isArray() && i < Math.min(MOST_ITEMS, value.size()); i++) {
            addCells(name + "." + i, value.get(i), cells);
        }
    }

    private static String spell(JsonNode value) {
        return value.isNull() ? "" : value.isContainerNode() ? value.toString() : value.asText();
    }
}
