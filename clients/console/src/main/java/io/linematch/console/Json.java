package io.linematch.console;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.linematch.console.live.EventLog;
import io.linematch.console.live.Sentences;
import io.linematch.schemas.Assignment;
import org.apache.avro.specific.SpecificRecord;

/** The JSON of the job's own records. Any thread may use it. */
final class Json {
    private Json() {}

    /** Returns a flat record's fields, with the nulls, as its topic has them in JSON. */
    static ObjectNode of(SpecificRecord record) {
        ObjectNode json = Exchange.JSON.createObjectNode();
        record.getSchema().getFields().forEach(field -> json.putPOJO(field.name(), record.get(field.pos())));
        return json;
    }

    /** Returns a change with its sentence, and with the time at which it was written if its event had none. */
    static ObjectNode of(Assignment change, EventLog.Entry step) {
        return of(change)
                .put("time", requireNonNullElse(change.getTime(), step.writtenAt()))
                .put("why", Sentences.of(change, step.changes()));
    }
}
