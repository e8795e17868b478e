package io.linematch.logs;

import io.linematch.events.LineOptions;
import io.linematch.events.ShellWords;
import io.linematch.events.UserError;
import io.linematch.events.route.Routes;
import io.linematch.logs.input.Input;
import io.linematch.logs.input.JsonLines;
import io.linematch.logs.input.JsonTable;
import io.linematch.logs.input.TextFile;
import io.linematch.logs.table.PlaceTable;
import io.linematch.logs.table.TableInput;
import io.linematch.logs.table.TableOptions;
import io.linematch.matcher.settings.Setting;
import java.io.IOException;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Which files to read. */
public final class InputOptions {
    @CommandLine.Parameters(arity = "0..1", paramLabel = "FILE", description = "The same as --input.")
    @Nullable
    Path file;

    @Option(names = "--input", paramLabel = "FILE", description = "Events as JSON Lines; - for standard input.")
    @Nullable
    Path input;

    @Option(
            names = "--servers",
            paramLabel = "FILE",
            description = "A table of servers: CSV, .xlsx, JSON or GeoJSON, perhaps in .gz, .bz2 or .zip.")
    @Nullable
    Path servers;

    @Option(names = "--requests", paramLabel = "FILE", description = "A table of requests.")
    @Nullable
    Path requests;

    @Mixin
    TableOptions tables = new TableOptions();

    @Option(
            names = "--encoding",
            paramLabel = "NAME",
            description = "For files with no byte-order mark. Default: UTF-8, UTF-16 or Windows-1252, whichever fits.")
    @Nullable
    Charset encoding;

    @Option(
            names = "--sheet",
            paramLabel = "NAME",
            description = "In an .xlsx file: the sheet's name or number. Default: the first. In JSON: which list.")
    @Nullable
    String sheet;

    @Option(names = "--server-sheet", paramLabel = "NAME", description = "The same for the servers alone.")
    @Nullable
    String serverSheet;

    @Option(names = "--request-sheet", paramLabel = "NAME", description = "The same for the requests alone.")
    @Nullable
    String requestSheet;

    @Option(
            names = {"--turns-position", "--turns-column"},
            paramLabel = "COLUMN",
            description = "In a table of --turns. Default: position, km or the like.")
    @Nullable
    String turnsColumn;

    @Option(
            names = {"--standby-at-position", "--standby-at-column"},
            paramLabel = "COLUMN",
            description = "The same for --standby-at.")
    @Nullable
    String standbyColumn;

    public Input open() throws IOException {
        Path events = input != null ? input : file;
        if (events != null && servers == null && requests == null && (input == null || file == null)) {
            if (tables.givesUp()) {
                throw new UserError(
                        "--give-up-after is for tables; give each request in a file of events its giveUpAt");
            }
            Path route = tables.route.file;
            return new JsonLines(
                    TextFile.open(events, encoding, null),
                    route == null
                            ? Routes.NONE
                            : tables.route.of(route.toString(), JsonTable.values(TextFile.open(route, null, null))));
        }
        if (events == null && servers != null && requests != null) {
            return new TableInput(open(servers, serverSheet), open(requests, requestSheet), tables);
        }
        if (events == null && requests != null) {
            throw new UserError(
                    "--requests needs --servers too. If you have no list of servers, this makes one: linematch plan --requests "
                            + ShellWords.quote(requests.toString()) + " --depots 10 --out depots.csv");
        }
        throw new UserError("give either one --input, or both --servers and --requests");
    }

    /** Says that the tables are for a simulation, and which column has the real responses. */
    public void forSimulation(@Nullable String observed) {
        tables.simulated = true;
        tables.observed = observed;
    }

    /** Opens a table of requests that comes with no servers, or a file of events. */
    public Input openCalls() throws IOException {
        return requests == null && (input != null || file != null) ? open() : openRequests();
    }

    /** Opens a table of requests that comes with no servers. */
    public Input openRequests() throws IOException {
        if (requests == null || servers != null || input != null || file != null) {
            throw new UserError("give a table of --requests, and no servers or other input");
        }
        return new TableInput(null, open(requests, requestSheet), tables);
    }

    private TextFile open(Path table, @Nullable String ownSheet) throws IOException {
        String part = ownSheet != null ? ownSheet : sheet;
        return JsonTable.of(TextFile.open(table, encoding, part), part);
    }

    /** Has the tables of turns and of standby places read as the others are. */
    public void readPlacesOf(LineOptions lines) {
        lines.readPlacesWith((flag, table) -> {
            try {
                return PlaceTable.read(
                        flag,
                        JsonTable.of(TextFile.open(table, encoding, null), null),
                        flag.equals(Setting.TURNS.flag()) ? turnsColumn : standbyColumn,
                        tables);
            } catch (IOException e) {
                throw new UserError(
                        flag + " " + table + " is neither a list such as 0,10,20 nor a table that can be read", e);
            }
        });
    }

    public void refuseToOverwrite(List<Path> outputs) throws IOException {
        for (Path source : Stream.of(file, input, servers, requests, tables.route.file)
                .filter(Objects::nonNull)
                .toList()) {
            for (Path output : outputs) {
                if (Files.exists(source) && Files.exists(output) && Files.isSameFile(source, output)) {
                    throw new UserError(
                            source + " is an input, and the results would overwrite it; choose another --out");
                }
            }
        }
    }
}
