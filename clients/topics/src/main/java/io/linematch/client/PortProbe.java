package io.linematch.client;

import io.linematch.events.UserError;
import java.io.DataInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.UnknownHostException;
import java.util.HexFormat;
import java.util.Locale;
import java.util.Properties;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.common.utils.Utils;

/** Finds a wrong address quickly. Kafka's own client would try it again and again until it timed out. */
final class PortProbe {
    private static final int TIMEOUT_MILLIS = 3000;

    /** An ApiVersions request, version 0, which every broker answers before any login: length, key, version, correlation id, no client id. */
    private static final byte[] API_VERSIONS =
            HexFormat.of().parseHex("0000000a" + "0012" + "0000" + "00000001" + "ffff");

    private enum Answer {
        NONE,
        OTHER,
        KAFKA
    }

    private PortProbe() {}

    /** Returns if one of the bootstrap servers may be a broker. */
    static void check(Properties client) {
        String addresses = client.getProperty(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG);
        boolean tls = client.getProperty(AdminClientConfig.SECURITY_PROTOCOL_CONFIG, "")
                .toUpperCase(Locale.ROOT)
                .endsWith("SSL");
        boolean somethingElse = false;
        for (String address : addresses.split(",", -1)) {
            Answer answer = ask(address.strip(), tls);
            if (answer == Answer.KAFKA) {
                return;
            }
            somethingElse |= answer == Answer.OTHER;
        }
        throw somethingElse
                ? new UserError(
                        addresses
                                + " does not answer as Kafka does; check the port in --bootstrap-servers, and security.protocol in --kafka-config")
                : Partitions.noAnswer(addresses);
    }

    private static Answer ask(String address, boolean tls) {
        String host = Utils.getHost(address);
        Integer port = Utils.getPort(address);
        if (host == null || port == null) {
            return Answer.NONE;
        }
        try {
            // A name may stand for several brokers, of which some are down.
            for (InetAddress each : InetAddress.getAllByName(host)) {
                Answer answer = ask(new InetSocketAddress(each, port), tls);
                if (answer != Answer.NONE) {
                    return answer;
                }
            }
            return Answer.NONE;
        } catch (UnknownHostException e) {
            return Answer.NONE;
        }
    }

    private static Answer ask(InetSocketAddress address, boolean tls) {
        Answer ifItFails = Answer.NONE;
        try (Socket socket = new Socket()) {
            socket.connect(address, TIMEOUT_MILLIS);
            if (tls) {
                return Answer.KAFKA;
            }
            ifItFails = Answer.OTHER;
            socket.setSoTimeout(TIMEOUT_MILLIS);
            socket.getOutputStream().write(API_VERSIONS);
            return (int) new DataInputStream(socket.getInputStream()).readLong() == 1 ? Answer.KAFKA : Answer.OTHER;
        } catch (IOException e) {
            return ifItFails;
        }
    }
}
