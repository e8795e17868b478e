package io.linematch.cli.engine;

import io.linematch.events.UserError;
import io.linematch.pipeline.JobOptions;
import io.linematch.pipeline.LinematchJob;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.function.LongConsumer;
import java.util.stream.Stream;
import org.apache.flink.api.common.JobID;
import org.apache.flink.api.common.JobStatus;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.CoreOptions;
import org.apache.flink.configuration.HeartbeatManagerOptions;
import org.apache.flink.configuration.JobManagerOptions;
import org.apache.flink.configuration.MemorySize;
import org.apache.flink.configuration.MetricOptions;
import org.apache.flink.configuration.RestOptions;
import org.apache.flink.configuration.TaskManagerOptions;
import org.apache.flink.configuration.WebOptions;
import org.apache.flink.core.execution.SavepointFormatType;
import org.apache.flink.runtime.execution.ExecutionState;
import org.apache.flink.runtime.executiongraph.AccessExecutionGraph;
import org.apache.flink.runtime.executiongraph.ErrorInfo;
import org.apache.flink.runtime.jobgraph.JobGraph;
import org.apache.flink.runtime.minicluster.MiniCluster;
import org.apache.flink.runtime.minicluster.MiniClusterConfiguration;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;

/** A Flink cluster in this process, on loopback, that runs the job. */
public final class LocalFlink implements AutoCloseable {
    private static final String LOOPBACK = "127.0.0.1";
    private static final int MOST_PARALLELISM = 16;
    private static final long POLL_MILLIS = 100;

    private final Configuration config;
    private final Path log;
    private final MiniCluster cluster;
    private JobID job = new JobID();

    public LocalFlink(Configuration given, Path log) throws Exception {
        this.log = log;
        config = onLoopback(given);
        // The dashboard has no login, so it must not take other programs.
        config.set(WebOptions.SUBMIT_ENABLE, false);
        config.set(MetricOptions.METRIC_FETCHER_UPDATE_INTERVAL, Duration.ofSeconds(1));
        config.set(TaskManagerOptions.MANAGED_MEMORY_SIZE, MemorySize.ofMebiBytes(512));
        config.set(TaskManagerOptions.NETWORK_MEMORY_MIN, MemorySize.ofMebiBytes(128));
        config.set(TaskManagerOptions.NETWORK_MEMORY_MAX, MemorySize.ofMebiBytes(128));
        // Short queues keep checkpoints, and so the output, flowing when a line is slow.
        config.set(TaskManagerOptions.BUFFER_DEBLOAT_ENABLED, true);
        config.set(HeartbeatManagerOptions.HEARTBEAT_INTERVAL, Duration.ofMillis(500));
        cluster = new MiniCluster(new MiniClusterConfiguration.Builder()
                .setConfiguration(config)
                .setCommonBindAddress(LOOPBACK)
                .setNumSlotsPerTaskManager(config.get(CoreOptions.DEFAULT_PARALLELISM))
                .build());
        cluster.start();
    }

    /** Returns a copy of some settings under which a cluster listens on loopback only, by default on any free port. */
    public static Configuration onLoopback(Configuration given) {
        Configuration config = new Configuration(given);
        List.of(
                        RestOptions.BIND_ADDRESS,
                        RestOptions.ADDRESS,
                        JobManagerOptions.BIND_HOST,
                        TaskManagerOptions.BIND_HOST,
                        TaskManagerOptions.HOST)
                .forEach(host -> config.set(host, LOOPBACK));
        return config.set(
                RestOptions.BIND_PORT, given.getOptional(RestOptions.BIND_PORT).orElse("0"));
    }

    public static int checkedParallelism(int parallelism) {
        if (parallelism < 1 || parallelism > MOST_PARALLELISM) {
            throw new UserError(
                    "--parallelism is " + parallelism + "; use 1 to " + MOST_PARALLELISM + " on one machine");
        }
        return parallelism;
    }

    public void submit(JobOptions options) throws ExecutionException, InterruptedException {
        StreamExecutionEnvironment env = new StreamExecutionEnvironment(new Configuration(config));
        LinematchJob.build(env, options);
        JobGraph graph = env.getStreamGraph().getJobGraph();
        job = cluster.submitJob(graph).get().getJobID();
    }

    /** Waits until every task runs. A failure at the start would only repeat, so it is reported at once. */
    public void awaitRunning() throws ExecutionException, InterruptedException {
        while (true) {
            AccessExecutionGraph graph = graph();
            if (graph.getFailureInfo() != null || graph.getState().isTerminalState()) {
                throw failure(graph);
            }
            if (graph.getState() == JobStatus.RUNNING
                    && graph.getAllVertices().values().stream()
                            .flatMap(vertex -> Stream.of(vertex.getTaskVertices()))
                            .allMatch(task -> task.getExecutionState() == ExecutionState.RUNNING)) {
                return;
            }
            Thread.sleep(POLL_MILLIS);
        }
    }

    /** Waits until told to stop, or reports that the job has ended by itself. */
    public void runUntil(Future<?> stop) throws ExecutionException, InterruptedException {
        while (!stop.isDone()) {
            checkRuns();
            Thread.sleep(POLL_MILLIS);
        }
    }

    /** Reports it if the job has ended. */
    public void checkRuns() throws ExecutionException, InterruptedException {
        if (cluster.getJobStatus(job).get().isTerminalState()) {
            throw failure(graph());
        }
    }

    /** Waits for a bounded job to finish, telling how many records its lines have taken. */
    public void awaitEnd(LongConsumer progress) throws ExecutionException, InterruptedException {
        while (!cluster.getJobStatus(job).get().isGloballyTerminalState()) {
            progress.accept(graph().getAllVertices().values().stream()
                    .filter(vertex -> vertex.getName().startsWith("lines"))
                    .flatMap(vertex -> Stream.of(vertex.getTaskVertices()))
                    .map(task -> task.getCurrentExecutionAttempt().getIOMetrics())
                    .filter(Objects::nonNull)
                    .mapToLong(metrics -> metrics.getNumRecordsIn())
                    .sum());
            Thread.sleep(POLL_MILLIS);
        }
        if (graph().getState() != JobStatus.FINISHED) {
            throw failure(graph());
        }
    }

    /** Takes a savepoint of the running job, and returns its address. Unlike a checkpoint, it commits no output. */
    public String takeSavepoint(Path folder) throws ExecutionException, InterruptedException {
        return cluster.triggerSavepoint(job, SavedStates.address(folder), false, SavepointFormatType.CANONICAL)
                .get();
    }

    /** Stops the job, and returns its savepoint's folder. */
    public Path stopWithSavepoint(Path folder) throws InterruptedException {
        try {
            String savepoint = cluster.stopWithSavepoint(
                            job, SavedStates.address(folder), false, SavepointFormatType.CANONICAL)
                    .get();
            return folder.resolve(new org.apache.flink.core.fs.Path(savepoint).getName());
        } catch (ExecutionException e) {
            throw new UserError(
                    "no savepoint could be taken, so the next start carries on from the last checkpoint", e);
        }
    }

    private AccessExecutionGraph graph() throws ExecutionException, InterruptedException {
        return cluster.getExecutionGraph(job).get();
    }

    private UserError failure(AccessExecutionGraph graph) {
        ErrorInfo info = graph.getFailureInfo();
        String what = "the job has stopped (" + graph.getState() + "; see " + log + ")";
        return info == null ? new UserError(what) : new UserError(what, info.getException());
    }

    @Override
    public void close() {
        cluster.closeAsync().join();
    }
}
