package io.linematch.analysis.inspect;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.StreamWriteFeature;
import io.linematch.matcher.Inspection;
import io.linematch.matcher.text.Messages;
import java.io.IOException;
import java.io.Writer;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Writes an inspection as one JSON object on a line of its own, a request at a time. */
public final class InspectionJson {
    private static final JsonFactory JSON =
            JsonFactory.builder().disable(StreamWriteFeature.AUTO_CLOSE_TARGET).build();

    private InspectionJson() {}

    public static void write(String line, Inspection state, @Nullable Long storedBytes, Writer out) throws IOException {
        try (JsonGenerator json = JSON.createGenerator(out)) {
            json.writeStartObject();
            fields(
                    json,
                    "line",
                    line,
                    "region",
                    state.region(),
                    "step",
                    state.step(),
                    "policy",
                    state.policy().label(),
                    "cost",
                    state.cost(),
                    "optimum",
                    state.optimum(),
                    "offlineCost",
                    state.offlineCost(),
                    "onlineCost",
                    state.onlineCost());
            Inspection.HandOver handOver = state.handedOver();
            json.writeFieldName("handedOver");
            if (handOver == null) {
                json.writeNull();
            } else {
                object(json, "from", handOver.from().label(), "step", handOver.step(), "reason", handOver.reason());
            }
            json.writeArrayFieldStart("requests");
            for (Inspection.Request each : state.requests()) {
                object(
                        json,
                        "request",
                        each.request(),
                        "position",
                        each.position(),
                        "server",
                        each.server(),
                        "offline",
                        each.offline(),
                        "online",
                        each.online(),
                        "settled",
                        each.settled(),
                        "frozen",
                        each.frozen(),
                        "active",
                        each.active(),
                        "moves",
                        each.moves());
            }
            json.writeEndArray();
            writeIntervals(state.intervals(), json);
            if (storedBytes != null) {
                fields(json, "storedBytes", storedBytes);
            }
            json.writeEndObject();
            json.writeRaw('\n');
        }
    }

    private static void writeIntervals(@Nullable List<Inspection.Interval> intervals, JsonGenerator json)
            throws IOException {
        if (intervals == null) {
            json.writeNullField("intervals");
            return;
        }
        json.writeArrayFieldStart("intervals");
        for (Inspection.Interval each : intervals) {
            object(json, "from", each.from(), "to", each.to(), "level", each.level());
        }
        json.writeEndArray();
    }

    private static void object(JsonGenerator json, @Nullable Object... namesAndValues) throws IOException {
        json.writeStartObject();
        fields(json, namesAndValues);
        json.writeEndObject();
    }

    private static void fields(JsonGenerator json, @Nullable Object... namesAndValues) throws IOException {
        for (int i = 0; i < namesAndValues.length; i += 2) {
            json.writeFieldName(String.valueOf(namesAndValues[i]));
            if (namesAndValues[i + 1] instanceof Double number) {
                json.writeNumber(Messages.spell(number));
            } else {
                json.writeObject(namesAndValues[i + 1]);
            }
        }
    }
}
