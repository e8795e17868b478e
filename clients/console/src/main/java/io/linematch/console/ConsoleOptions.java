package io.linematch.console;

import io.linematch.events.UserError;
import io.linematch.matcher.text.Messages;
import java.net.InetAddress;
import java.net.UnknownHostException;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import picocli.CommandLine.Option;

/** Where the console listens, and what it holds lines to. */
public final class ConsoleOptions {
    @Option(
            names = "--bind",
            paramLabel = "ADDRESS",
            description = "The console's address. Any but loopback needs LINEMATCH_TOKEN. Default: 127.0.0.1.")
    public String bind = "127.0.0.1";

    @Option(
            names = "--host-name",
            paramLabel = "NAME",
            description = "A name under which the console is reached, beside localhost and addresses. May be repeated.")
    public List<String> hostNames = new ArrayList<>();

    @Option(
            names = "--within",
            paramLabel = "MINUTES",
            description = "The wait beyond which the console calls a request late. Default: 20.")
    public double within = 20;

    /** Where the tokens come from. */
    public Map<String, String> environment = System.getenv();

    /** Fails now, with a message, on what would otherwise fail once Kafka has been read. */
    public void check() {
        if (!(within > 0 && within <= 1e7)) {
            throw new UserError("--within is " + Messages.spell(within) + "; give minutes above 0");
        }
        try {
            if (new Access(this).isOpen() && !InetAddress.getByName(bind).isLoopbackAddress()) {
                throw new UserError(
                        "--bind " + bind
                                + " can be reached from other machines, so it needs LINEMATCH_TOKEN; set that to a long random text");
            }
        } catch (UnknownHostException e) {
            throw new UserError("--bind " + Messages.quote(bind) + " is not an address of this machine");
        }
    }
}
