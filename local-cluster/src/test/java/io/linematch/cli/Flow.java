package io.linematch.cli;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.client.Sender;
import io.linematch.client.TopicReader;
import io.linematch.client.wire.TopicOptions;
import io.linematch.pipeline.JobOptions;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.Callable;
import java.util.concurrent.FutureTask;

/** Sends events in portions while something is done to the job, and reads what the job has committed. */
final class Flow {
    final List<LineEvent> sent = new ArrayList<>();
    private final JobOptions job = new JobOptions();
    private final List<LineEvent> events;
    private final int portions;
    private int portion;

    Flow(String broker, List<LineEvent> events, int portions) {
        job.kafka.bootstrapServers = broker;
        job.topics.state = TopicOptions.USUAL_STATE;
        this.events = events;
        this.portions = portions;
    }

    /** Sends the next portion. Half of it flows as the action begins, and the other half once that is done. */
    <T> T during(Callable<T> action) throws Exception {
        int end = events.size() * ++portion / portions;
        FutureTask<Boolean> sending = new FutureTask<>(() -> sendUpTo((sent.size() + end) / 2, 3));
        new Thread(sending).start();
        Thread.sleep(1000);
        T result = action.call();
        sending.get();
        sendUpTo(end, 0);
        return result;
    }

    private boolean sendUpTo(int end, long pauseMillis) throws InterruptedException {
        try (Sender sender = new Sender(job.kafka.clientProperties(), job.wire())) {
            for (LineEvent event : events.subList(sent.size(), end)) {
                sender.send(event, null);
                sent.add(event);
                Thread.sleep(pauseMillis);
            }
        }
        return true;
    }

    List<Assignment> output() {
        Codec<Assignment> codec = Codec.assignments();
        List<Assignment> output = new ArrayList<>();
        try (TopicReader reader = new TopicReader(job.kafka.clientProperties(), List.of(job.topics.assignments))) {
            reader.readToEnd(record -> output.add(codec.decode(record.value())));
        }
        return output;
    }

    /** Waits for the output of all that was sent, which must be the direct engine's. */
    void checkOutput() throws Exception {
        Map<String, List<Assignment>> expected = Traffic.expected(sent);
        Await.until("the output", () -> output().size() >= Traffic.count(expected));
        assertThat(Traffic.byRegion(output()).equals(expected))
                .as("the output is the direct engine's")
                .isTrue();
        Set<String> present = Traffic.present(sent);
        Await.until("the state topic", () -> Traffic.present(job).equals(present));
    }
}
