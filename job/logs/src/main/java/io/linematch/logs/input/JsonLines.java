package io.linematch.logs.input;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.linematch.events.UserError;
import io.linematch.events.route.Routes;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.MalformedRecordException;
import java.io.BufferedReader;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.regex.Pattern;
import org.apache.avro.Schema;
import org.apache.commons.text.similarity.LevenshteinDistance;

/** A file with one JSON event on each line. Empty lines are skipped. */
public final class JsonLines implements Input {
    private static final Pattern START_OF_OTHER_JSON = Pattern.compile("\\s*(\\[|\\{|\\[\\s*\\{.*)\\s*");

    private static final int MOST_NAMED = 10;

    private final TextFile file;

    /** How often the last reading met each field that it ignored. Those beyond the first few count under no name. */
    private final Map<String, Long> unknownFields = new LinkedHashMap<>();

    private final Routes routes;
    private final List<String> skillsAlike = new ArrayList<>();
    private final Spellings skills = new Spellings(skillsAlike::add);

    public JsonLines(TextFile file, Routes routes) {
        this.routes = routes;
        this.file = file;
    }

    @Override
    public void read(Consumer<InputRecord> reader) throws IOException {
        Codec<LineEvent> codec = Codec.lineEvents();
        unknownFields.clear();
        codec.onUnknownField(name -> unknownFields.merge(
                unknownFields.size() < MOST_NAMED || unknownFields.containsKey(name) ? name : "", 1L, Long::sum));
        try (BufferedReader lines = file.reader()) {
            long row = 0;
            for (String line = lines.readLine(); line != null; line = lines.readLine()) {
                if (++row == 1 && START_OF_OTHER_JSON.matcher(line).matches()) {
                    throw new UserError(
                            file.name()
                                    + " is a JSON array or indented JSON, and one object on each line is needed; jq -c can convert it");
                }
                if (!line.isBlank()) {
                    reader.accept(parse(codec, row, line));
                }
            }
        }
    }

    private InputRecord parse(Codec<LineEvent> codec, long row, String line) {
        try {
            file.checkIntact(line);
            // A mark in mid-file is what joining two files leaves.
            String text = (line.charAt(0) == '\uFEFF' ? line.substring(1) : line).strip();
            if (!text.startsWith("{")) {
                throw new RejectedEventException(
                        "malformed",
                        "the row is not a JSON object; write one event on each line, or use --servers and --requests for tables");
            }
            LineEvent event = routes.locate(codec.decode(text.getBytes(UTF_8)));
            for (String name : requireNonNullElse(
                    event.getSkills() != null ? event.getSkills() : event.getNeeds(), List.<String>of())) {
                skills.firstOf(name);
            }
            return InputRecord.of(file.name(), row, line, event);
        } catch (MalformedRecordException e) {
            return InputRecord.unusable(file.name(), row, line, new RejectedEventException(e.code(), e.getMessage()));
        } catch (RejectedEventException e) {
            return InputRecord.unusable(file.name(), row, line, e);
        }
    }

    @Override
    public List<String> notes() {
        List<String> notes = new ArrayList<>(file.notes());
        skillsAlike.forEach(
                alike -> notes.add(file.name() + ": " + alike + " are two skills; if they are one, spell them alike"));
        unknownFields.forEach((name, count) -> notes.add(file.name() + ": "
                + (name.isEmpty() ? "further unknown fields are" : "the unknown field " + Messages.quote(name) + " is")
                + " ignored, " + (count == 1 ? "once" : count + " times")
                + (name.isEmpty() ? "" : "; the nearest known one is " + nearestField(name))));
        return notes;
    }

    private static String nearestField(String name) {
        String typed = name.substring(0, Math.min(name.length(), 100)).toLowerCase(Locale.ROOT);
        return LineEvent.getClassSchema().getFields().stream()
                .map(Schema.Field::name)
                .min(Comparator.comparingDouble(known ->
                        (double) LevenshteinDistance.getDefaultInstance().apply(typed, known.toLowerCase(Locale.ROOT))
                                / Math.max(typed.length(), known.length())))
                .orElseThrow();
    }

    @Override
    public Routes routes() {
        return routes;
    }
}
