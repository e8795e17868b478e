package io.linematch.client.wire;

import io.linematch.schemas.SchemaRegistry;
import java.io.Serializable;
import java.net.URL;
import java.util.HashMap;
import java.util.Map;
import javax.net.ssl.SSLContext;
import org.apache.kafka.common.config.ConfigDef;
import org.apache.kafka.common.security.ssl.DefaultSslEngineFactory;
import org.jspecify.annotations.Nullable;

/** A schema registry's settings, under Confluent's names. */
public record RegistryConfig(Map<String, String> settings) implements Serializable {
    static final String URL = "schema.registry.url";

    private static final String PREFIX = "schema.registry.";

    public SchemaRegistry client() {
        return SchemaRegistry.of(settings, this::tls);
    }

    /** After their prefix the TLS settings are Kafka's own, so Kafka reads them: JKS, PKCS12 and PEM alike. */
    private @Nullable SSLContext tls() {
        Map<String, String> ssl = new HashMap<>();
        settings.forEach((name, value) -> {
            if (name.startsWith(PREFIX + "ssl.")) {
                ssl.put(name.substring(PREFIX.length()), value);
            }
        });
        if (ssl.isEmpty()) {
            return null;
        }
        try (DefaultSslEngineFactory factory = new DefaultSslEngineFactory()) {
            factory.configure(new ConfigDef().withClientSslSupport().parse(ssl));
            return factory.sslContext();
        }
    }

    /** Leaves out the credentials. */
    @Override
    public String toString() {
        return "RegistryConfig[" + settings.get(URL) + "]";
    }
}
