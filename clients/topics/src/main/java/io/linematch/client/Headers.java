package io.linematch.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.matcher.Inspection;
import io.linematch.matcher.Policy;
import io.linematch.schemas.HeaderNames;
import io.linematch.schemas.internal.steps.StepFinder;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.header.Header;
import org.jspecify.annotations.Nullable;

/** Reads the headers of the job's output. */
public final class Headers {
    private Headers() {}

    public static @Nullable String text(ConsumerRecord<byte[], byte[]> record, String name) {
        Header header = record.headers().lastHeader(name);
        return header == null || header.value() == null ? null : new String(header.value(), UTF_8);
    }

    /** Returns an assignment's generation, or {@link StepFinder#UNKNOWN_GENERATION}. */
    public static long generation(ConsumerRecord<byte[], byte[]> record) {
        String text = text(record, HeaderNames.GENERATION);
        return text == null ? StepFinder.UNKNOWN_GENERATION : Long.parseLong(text);
    }

    /** Returns the last change of policy of the region that a record of the state topic is about, if it has had one. */
    public static Inspection.@Nullable HandOver handOver(ConsumerRecord<byte[], byte[]> record) {
        String text = text(record, HeaderNames.HANDED_OVER);
        if (text == null) {
            return null;
        }
        String[] words = text.split(" ", -1);
        boolean known = words.length > 2;
        return new Inspection.HandOver(
                Policy.of(words[0]), known ? Long.valueOf(words[1]) : null, known ? words[2] : null);
    }
}
