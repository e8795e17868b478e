package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.broker.Broker;
import io.linematch.broker.Ports;
import io.linematch.cli.engine.SavedStates;
import io.linematch.client.wire.TopicOptions;
import java.io.File;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/** A broker that wants SASL, TLS and ACLs, a JobManager and TaskManagers, each in a process of its own on loopback. */
final class ProcessCluster implements AutoCloseable {
    static final String SECRET = "s3cret-in-no-log";

    /** What the job's jar must bring along itself, and so is kept from Flink's class path. */
    private static final Pattern NOT_FLINKS = Pattern.compile(
            "linematch|kafka|avro|picocli|fastutil|fasterxml|scala|jspecify|jetty|sqlite|postgresql|state-processor");

    final Path clientProperties;
    final Path logs;
    private final Path folder;
    private final int plainPort = Ports.free();
    private final int securePort = Ports.free();
    private final int controllerPort = Ports.free();
    private final String rest;
    private final String flinkClassPath;
    private final List<Process> started = new ArrayList<>();
    private final Path keyStore;

    ProcessCluster(Path folder) throws Exception {
        this.folder = folder;
        logs = Files.createTempDirectory(Path.of("target").toAbsolutePath(), "cluster-logs");
        try (Stream<Path> jars = Files.list(Path.of("target/lib").toAbsolutePath())) {
            flinkClassPath = jars.filter(jar ->
                            !NOT_FLINKS.matcher(jar.getFileName().toString()).find())
                    .map(Path::toString)
                    .collect(Collectors.joining(File.pathSeparator));
        }
        keyStore = Programs.keyStore(folder.resolve("broker.p12"), SECRET);
        clientProperties =
                Files.writeString(folder.resolve("client.properties"), """
                bootstrap.servers=127.0.0.1:%d
                security.protocol=SASL_SSL
                sasl.mechanism=PLAIN
                sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required username="job" password="%s";
                ssl.truststore.location=%s
                ssl.truststore.password=%2$s
                basic.auth.user.info=job:%2$s
                """.formatted(securePort, SECRET, keyStore));
        int restPort = Ports.free();
        rest = "http://127.0.0.1:" + restPort;
        try (InputStream template = ProcessCluster.class.getResourceAsStream("/cluster-config.yaml")) {
            Files.writeString(
                    folder.resolve("config.yaml"),
                    new String(template.readAllBytes(), UTF_8)
                            .replace("FOLDER", folder.toString())
                            .replace("REST_PORT", "" + restPort)
                            .replace("RPC_PORT", "" + Ports.free()));
        }
    }

    String plainAddress() {
        return "127.0.0.1:" + plainPort;
    }

    Process startBroker() throws IOException {
        return start(
                "broker",
                Programs.java(
                        Broker.class,
                        folder.resolve("kafka").toString(),
                        "" + plainPort,
                        "listeners=CLIENT://" + plainAddress() + ",SECURE://127.0.0.1:" + securePort
                                + ",CONTROLLER://127.0.0.1:" + controllerPort,
                        "controller.quorum.voters=1@127.0.0.1:" + controllerPort,
                        "listener.security.protocol.map=CLIENT:PLAINTEXT,SECURE:SASL_SSL,CONTROLLER:PLAINTEXT",
                        "sasl.enabled.mechanisms=PLAIN",
                        "authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                        "super.users=User:ANONYMOUS",
                        "listener.name.secure.plain.sasl.jaas.config=org.apache.kafka.common.security.plain.PlainLoginModule required user_job=\""
                                + SECRET + "\";",
                        "ssl.keystore.location=" + keyStore,
                        "ssl.keystore.password=" + SECRET));
    }

    /** Gives the job's user exactly the rights in the manual's table. */
    void grantDocumentedAcls() throws Exception {
        grantDocumentedAclsBut("nothing");
    }

    /** The same without the rows that have this text. */
    void grantDocumentedAclsBut(String text) throws Exception {
        List<AclBinding> acls = new ArrayList<>();
        Pattern.compile("(?m)^\\| (Topic|Group|Transactional id)s? (starting with )?(`[^|]*) \\| ([^|]*) \\|")
                .matcher(Files.readString(Path.of("../docs/security.md")).split("## The clients", -1)[0])
                .results()
                .filter(row -> !row.group().contains(text))
                .forEach(row -> {
                    ResourceType type = ResourceType.fromString(row.group(1).replace(' ', '_'));
                    for (String name : row.group(3).replace("`", "").split(", ", -1)) {
                        for (String operation : row.group(4).split(", ", -1)) {
                            acls.add(new AclBinding(
                                    new ResourcePattern(
                                            type,
                                            name,
                                            row.group(2) == null ? PatternType.LITERAL : PatternType.PREFIXED),
                                    new AccessControlEntry(
                                            "User:job",
                                            "*",
                                            AclOperation.fromString(operation),
                                            AclPermissionType.ALLOW)));
                        }
                    }
                });
        try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", plainAddress()))) {
            admin.createAcls(acls).all().get();
        }
    }

    Process startJobManager() throws IOException {
        return start(
                "jobmanager",
                flink("runtime.entrypoint.StandaloneSessionClusterEntrypoint", "--configDir", folder.toString()));
    }

    Process startTaskManager() throws IOException {
        return start("taskmanager", flink("runtime.taskexecutor.TaskManagerRunner", "--configDir", folder.toString()));
    }

    /** Submits the shaded jar as {@code flink run} does, and returns the job's id. */
    String submit(String... flinkOptions) throws Exception {
        return submit(List.of(flinkOptions), List.of());
    }

    String submit(List<String> flinkOptions, List<String> jobOptions) throws Exception {
        Await.until("the JobManager", () -> !page("/overview").isEmpty());
        List<String> args = new ArrayList<>(List.of("run", "--detached"));
        args.addAll(flinkOptions);
        args.addAll(List.of(
                "../job/pipeline/target/linematch-job.jar",
                "--kafka-config",
                clientProperties.toString(),
                "--cache-size",
                "300kb",
                "--state-topic",
                TopicOptions.USUAL_STATE,
                "--orders-topic",
                TopicOptions.USUAL_ORDERS));
        args.addAll(jobOptions);
        return find("JobID (\\w{32})", client(args.toArray(String[]::new)));
    }

    String stopWithSavepoint(String job) throws Exception {
        return find(
                "Savepoint completed. Path: (\\S+)",
                client("stop", "--savepointPath", SavedStates.address(folder.resolve("savepoints")), job));
    }

    String retainedCheckpoint() throws IOException {
        return new SavedStates(folder).configuration().get(StateRecoveryOptions.SAVEPOINT_PATH);
    }

    String page(String path) {
        return Await.page(rest + path);
    }

    private String client(String... args) throws Exception {
        ProcessBuilder client = flink("client.cli.CliFrontend", args);
        client.environment().put("FLINK_CONF_DIR", folder.toString());
        String output = Await.output(client);
        Files.writeString(logs.resolve("client.log"), output, StandardOpenOption.CREATE, StandardOpenOption.APPEND);
        return output;
    }

    private ProcessBuilder flink(String main, String... args) {
        ProcessBuilder program = Programs.java(flinkClassPath, "org.apache.flink." + main, args);
        // With no configuration of its own, log4j writes to standard output.
        program.command().add(1, "-Dlog4j2.level=INFO");
        return program;
    }

    private Process start(String name, ProcessBuilder program) throws IOException {
        started.add(program.redirectErrorStream(true)
                .redirectOutput(logs.resolve(name + started.size() + ".log").toFile())
                .start());
        return started.get(started.size() - 1);
    }

    private static String find(String pattern, String text) {
        return Pattern.compile(pattern)
                .matcher(text)
                .results()
                .findFirst()
                .orElseThrow(() -> new AssertionError(text))
                .group(1);
    }

    @Override
    public void close() {
        started.forEach(process -> process.destroyForcibly().onExit().join());
    }
}
