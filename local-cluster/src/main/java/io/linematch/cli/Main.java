package io.linematch.cli;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import io.linematch.events.Printable;
import io.linematch.events.UserError;
import java.io.IOException;
import java.io.PrintWriter;
import java.io.UncheckedIOException;
import java.nio.file.AccessDeniedException;
import java.nio.file.FileAlreadyExistsException;
import java.nio.file.NoSuchFileException;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.function.ToIntFunction;
import org.apache.commons.text.similarity.LevenshteinDistance;
import org.apache.kafka.common.KafkaException;
import picocli.CommandLine;

/** The entry point: finds the command, and turns failures into a message and an exit status. */
@CommandLine.Command(
        name = "linematch",
        description = "Matches arriving requests to servers along a line, close to the optimum and with few moves.",
        mixinStandardHelpOptions = true,
        scope = CommandLine.ScopeType.INHERIT,
        sortOptions = false,
        abbreviateSynopsis = true,
        usageHelpAutoWidth = true,
        versionProvider = Main.Version.class,
        subcommands = {
            DemoCommand.class,
            RunCommand.class,
            InspectCommand.class,
            SimulateCommand.class,
            CompareCommand.class,
            PlanCommand.class,
            UpCommand.class,
            SendCommand.class,
            WatchCommand.class,
            ShowCommand.class,
            SyncCommand.class,
            ConsoleCommand.class,
            ReportCommand.class
        },
        footer = {
            "%nExamples:",
            "  linematch demo paper",
            "  linematch up --demo",
            "  linematch run --servers depots.csv --requests calls.csv --out result",
            "  linematch run --help",
            "%nExit status: 0 all input used, 1 finished with rejections, 2 could not run."
        })
public final class Main {
    static final int SOME_REJECTED = 1;
    private static final int COULD_NOT_RUN = 2;

    private Main() {}

    public static void main(String[] args) {
        System.exit(run(new PrintWriter(System.out, true, UTF_8), new PrintWriter(System.err, true, UTF_8), args));
    }

    static int run(PrintWriter out, PrintWriter err, String... args) {
        CommandLine command = new CommandLine(new Main())
                .setOut(out)
                .setErr(err)
                .setExpandAtFiles(false)
                .setOverwrittenOptionsAllowed(true)
                .setExecutionStrategy(Main::refuseConflictsAndRun)
                .setCaseInsensitiveEnumValuesAllowed(true)
                .setParameterExceptionHandler((mistake, unused) -> explain(mistake, err))
                .setExecutionExceptionHandler((failure, unused, parsed) -> explain(failure, err));
        if (args.length == 0) {
            command.usage(err);
            return COULD_NOT_RUN;
        }
        try {
            return command.execute(args);
        } catch (OutOfMemoryError e) {
            err.println("linematch: out of memory; give Java more, for example with JAVA_OPTS=-Xmx8g");
            return COULD_NOT_RUN;
        }
    }

    /** Recommended flags get pasted after those that gave them, so a flag may come twice if it says the same. */
    private static int refuseConflictsAndRun(CommandLine.ParseResult parsed) {
        for (CommandLine command : parsed.asCommandLineList()) {
            for (CommandLine.Model.OptionSpec flag : command.getParseResult().matchedOptions()) {
                if (!flag.isMultiValue()
                        && flag.originalStringValues().stream().distinct().count() > 1) {
                    throw new CommandLine.ParameterException(
                            command, flag.longestName() + " is given twice, with different values; give it once");
                }
            }
        }
        return new CommandLine.RunLast().execute(parsed);
    }

    private static int explain(CommandLine.ParameterException mistake, PrintWriter err) {
        err.println("linematch: " + Printable.of(String.valueOf(mistake.getMessage())));
        if (mistake instanceof CommandLine.UnmatchedArgumentException unknown) {
            suggest(unknown).ifPresent(word -> err.println("Did you mean " + word + "?"));
        }
        err.println("See '" + mistake.getCommandLine().getCommandSpec().qualifiedName() + " --help'.");
        return COULD_NOT_RUN;
    }

    /** Picocli's own suggestions need the first letters to be right. */
    private static Optional<String> suggest(CommandLine.UnmatchedArgumentException mistake) {
        CommandLine.Model.CommandSpec command = mistake.getCommandLine().getCommandSpec();
        String typed = mistake.getUnmatched().get(0).replaceFirst("=.*", "").toLowerCase(Locale.ROOT);
        ToIntFunction<String> distance = word -> word.startsWith(typed)
                ? 1
                : LevenshteinDistance.getDefaultInstance().apply(typed, word);
        return (typed.startsWith("-")
                        ? command.optionsMap().keySet()
                        : command.subcommands().keySet())
                .stream()
                        .filter(word -> distance.applyAsInt(word) <= Math.max(2, typed.length() / 3))
                        .min(Comparator.comparingInt(distance))
                        .map(word -> "'" + (typed.startsWith("-") ? "" : "linematch ") + word + "'");
    }

    private static int explain(Exception failure, PrintWriter err) {
        Throwable cause = failure instanceof UncheckedIOException wrapper ? wrapper.getCause() : failure;
        if (cause instanceof IllegalArgumentException || cause instanceof UserError) {
            err.println("linematch: " + Printable.of(String.valueOf(cause.getMessage())));
        } else if (cause instanceof IOException io) {
            err.println("linematch: " + Printable.of(describe(io)));
        } else if (cause instanceof KafkaException kafka) {
            err.println("linematch: Kafka: " + Printable.of(UserError.rootMessage(kafka)));
        } else {
            err.println("linematch: an internal error; please report it with what follows");
            failure.printStackTrace(err);
        }
        return COULD_NOT_RUN;
    }

    private static String describe(IOException failure) {
        if (failure instanceof NoSuchFileException) {
            return failure.getMessage() + " does not exist";
        } else if (failure instanceof AccessDeniedException) {
            return failure.getMessage() + ": permission denied";
        } else if (failure instanceof FileAlreadyExistsException) {
            return failure.getMessage() + " is a file, where a folder is needed";
        }
        return String.valueOf(failure.getMessage());
    }

    /** Reads the version from the jar's manifest. */
    static final class Version implements CommandLine.IVersionProvider {
        @Override
        public String[] getVersion() {
            return new String[] {
                "linematch " + requireNonNullElse(Main.class.getPackage().getImplementationVersion(), "(not packaged)")
            };
        }
    }
}
