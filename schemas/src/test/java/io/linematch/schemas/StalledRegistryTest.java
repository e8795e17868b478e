package io.linematch.schemas;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.FutureTask;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

/** A server that sends its headers, and then nothing. */
class StalledRegistryTest {
    @Test
    @Timeout(60)
    void theRegistryAndTheIssuerOfTokensAreBothTriedAgain() throws Exception {
        Set<String> stalledOnce = ConcurrentHashMap.newKeySet();
        HttpServer server = HttpServer.create(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0), 0);
        server.createContext("/", exchange -> {
            String path = exchange.getRequestURI().getPath();
            exchange.sendResponseHeaders(200, 0);
            exchange.getResponseBody().write('{');
            exchange.getResponseBody().flush();
            if (!path.startsWith("/stalls") || !stalledOnce.add(path)) {
                exchange.getResponseBody().write("\"id\":7,\"access_token\":\"t\"}".getBytes(UTF_8));
                exchange.close();
            }
        });
        server.start();
        String address = "http://127.0.0.1:" + server.getAddress().getPort();
        try {
            List<FutureTask<Integer>> lookups = Stream.of(
                            Map.of("url", address + "/stalls," + address),
                            Map.of(
                                    "url",
                                    address,
                                    "bearer.auth.issuer.endpoint.url",
                                    address + "/stalls/token",
                                    "bearer.auth.client.id",
                                    "a",
                                    "bearer.auth.client.secret",
                                    "b"))
                    .map(settings -> new FutureTask<>(
                            () -> SchemaRegistry.of(settings, () -> null).idOf("topic", Arrival.getClassSchema())))
                    .toList();
            lookups.forEach(lookup -> new Thread(lookup).start());
            for (FutureTask<Integer> lookup : lookups) {
                assertThat(lookup.get()).isEqualTo(7);
            }
            assertThat(stalledOnce).hasSize(2);
        } finally {
            server.stop(0);
        }
    }
}
