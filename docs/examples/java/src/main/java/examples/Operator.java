package examples;

import io.linematch.flink.LineMatching;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.schemas.LineEvent;
import java.util.List;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** The matcher inside a Flink job of your own, with no Kafka. */
public final class Operator {
    public static void main(String[] args) throws Exception {
        StreamExecutionEnvironment env = StreamExecutionEnvironment.getExecutionEnvironment();
        DataStream<LineEvent> events = env.fromData(
                        List.of(
                                event("server", "crew", 12),
                                event("request", "call", 9.5),
                                event("request", "call", 3)),
                        LineMatching.eventType())
                .setParallelism(1);

        LineMatching.Result result = LineMatching.defaults()
                .withSettings(Settings.defaults().withPolicy(Policy.BOUNDED))
                .match(events);

        result.assignments()
                .map(change -> change.getRequest() + " gets " + change.getServer())
                .print();
        result.rejections()
                .map(rejection -> "rejected: " + rejection.getMessage())
                .print();
        env.execute();
    }

    private static LineEvent event(String type, String id, double position) {
        return LineEvent.newBuilder()
                .setType(type)
                .setLine("A1")
                .setId(id)
                .setPosition(position)
                .build();
    }

    private Operator() {}
}
