package io.linematch.client.wire;

import java.io.IOException;
import java.io.StringReader;
import java.io.UncheckedIOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Properties;
import java.util.regex.Pattern;
import org.apache.kafka.clients.consumer.ConsumerConfig;
import org.apache.kafka.common.config.SaslConfigs;
import org.apache.kafka.common.config.types.Password;
import org.apache.kafka.common.security.JaasContext;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** How to reach Kafka and the schema registry. Secrets belong in the file: Flink logs its command line. */
public final class KafkaOptions {
    private static final Pattern REGISTRY_SETTING =
            Pattern.compile("(schema\\.registry|basic\\.auth|bearer\\.auth)\\..*|auto\\.register\\.schemas");

    @Option(
            names = "--bootstrap-servers",
            paramLabel = "HOST:PORT",
            description = "Kafka's addresses. Default: 127.0.0.1:9092.")
    public @Nullable String bootstrapServers;

    @Option(
            names = "--kafka-config",
            paramLabel = "FILE",
            description =
                    "Kafka client properties, for SASL and TLS; also Confluent's schema.registry.*, basic.auth.* and bearer.auth.* settings.")
    public @Nullable Path configFile;

    @Option(
            names = "--kafka",
            paramLabel = "KEY=VALUE",
            description = "Any Kafka client property. May be repeated. Not for secrets.")
    public Map<String, String> overrides = new LinkedHashMap<>();

    @Option(
            names = "--schema-registry",
            paramLabel = "URL",
            description = "A schema registry, for Confluent framing; several with commas between.")
    public @Nullable String schemaRegistry;

    /** Returns a fresh copy of the properties for any Kafka client. */
    public Properties clientProperties() {
        Properties properties = all();
        properties
                .keySet()
                .removeIf(name -> REGISTRY_SETTING.matcher(name.toString()).matches());
        if (bootstrapServers != null) {
            properties.put(ConsumerConfig.BOOTSTRAP_SERVERS_CONFIG, bootstrapServers);
        }
        properties.putIfAbsent(ConsumerConfig.BOOTSTRAP_SERVERS_CONFIG, "127.0.0.1:9092");
        return properties;
    }

    /** Returns how to reach the schema registry, or null if there is none. */
    public @Nullable RegistryConfig registry() {
        Properties properties = all();
        Map<String, String> settings = new HashMap<>();
        properties.stringPropertyNames().stream()
                .filter(REGISTRY_SETTING.asMatchPredicate())
                .forEach(name -> settings.put(name, properties.getProperty(name)));
        if (schemaRegistry != null) {
            settings.put(RegistryConfig.URL, schemaRegistry);
        }
        String login = properties.getProperty(SaslConfigs.SASL_JAAS_CONFIG);
        if (login != null && settings.containsValue("SASL_INHERIT")) {
            inheritPassword(login, settings);
        }
        return settings.containsKey(RegistryConfig.URL) ? new RegistryConfig(settings) : null;
    }

    private static void inheritPassword(String login, Map<String, String> settings) {
        Map<String, ?> options = JaasContext.loadClientContext(
                        Map.of(SaslConfigs.SASL_JAAS_CONFIG, new Password(login)))
                .configurationEntries()
                .get(0)
                .getOptions();
        if (options.containsKey("username") && options.containsKey("password")) {
            settings.put("basic.auth.user.info", options.get("username") + ":" + options.get("password"));
        }
    }

    private Properties all() {
        Properties properties = new Properties();
        if (configFile != null) {
            try {
                properties.load(new StringReader(OptionFiles.read("--kafka-config", configFile)));
            } catch (IOException e) {
                throw new UncheckedIOException(e);
            }
        }
        properties.putAll(overrides);
        return properties;
    }
}
