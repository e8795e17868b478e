package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.linematch.broker.Ports;
import java.io.IOException;
import java.net.URLEncoder;
import java.util.ArrayList;
import java.util.List;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestOptions;

/** The metrics of a local Flink, as its dashboard has them. */
final class Dashboard {
    private final int port = Ports.free();

    Configuration on(Configuration config) {
        return config.set(RestOptions.BIND_PORT, "" + port);
    }

    /** Returns the sum of one of the job's metrics, once the dashboard knows it. */
    long sum(String metric) throws Exception {
        List<Long> sums = new ArrayList<>();
        Await.until("the metric " + metric, () -> {
            String job = "/jobs/" + get("/jobs").at("/jobs/0/id").asText();
            for (JsonNode vertex : get(job).path("vertices")) {
                String metrics = job + "/vertices/" + vertex.get("id").asText() + "/subtasks/metrics";
                for (String id : get(metrics).findValuesAsText("id")) {
                    if (id.endsWith(".linematch." + metric)) {
                        sums.add(get(metrics + "?get=" + URLEncoder.encode(id, UTF_8))
                                .get(0)
                                .get("sum")
                                .asLong());
                    }
                }
            }
            return !sums.isEmpty();
        });
        return sums.stream().mapToLong(Long::longValue).sum();
    }

    private JsonNode get(String path) throws IOException {
        return new ObjectMapper().readTree(Await.page("http://127.0.0.1:" + port + path));
    }
}
