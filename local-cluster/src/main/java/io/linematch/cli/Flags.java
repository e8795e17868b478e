package io.linematch.cli;

import io.linematch.events.UserError;
import java.util.List;
import java.util.function.Predicate;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;

/** For a command that takes a group of flags of which some mean nothing to it. */
final class Flags {
    private Flags() {}

    /** Takes flags out of the help. They are still parsed, so that {@link #refuse} can say why they do not apply. */
    static CommandSpec hide(CommandSpec command, Predicate<String> unused) {
        for (OptionSpec flag : List.copyOf(command.options())) {
            if (unused.test(flag.longestName())) {
                command.remove(flag);
                command.addOption(flag.toBuilder().hidden(true).build());
            }
        }
        return command;
    }

    static void refuse(CommandSpec command, Predicate<String> unused, String why) {
        for (OptionSpec flag : command.commandLine().getParseResult().matchedOptions()) {
            if (unused.test(flag.longestName())) {
                throw new UserError(flag.longestName() + " does not apply: " + why);
            }
        }
    }
}
