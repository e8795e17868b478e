package io.linematch.cli.engine;

import io.linematch.cli.input.Input;
import io.linematch.cli.result.LocalLines;
import io.linematch.cli.result.Outcomes;
import io.linematch.cli.terminal.ProgressBar;
import io.linematch.pipeline.options.LineOptions;
import io.linematch.schemas.LineEvent;
import java.io.IOException;
import java.time.Duration;

/** Runs the line logic in this process. */
public final class DirectEngine implements Engine {
    @Override
    public Duration run(Input input, LineOptions options, ProgressBar progress, Outcomes outcomes) throws IOException {
        return run(input, new LocalLines(options.checkedSettings(), options.limits()), progress, outcomes);
    }

    public static Duration run(Input input, LocalLines lines, ProgressBar progress, Outcomes outcomes)
            throws IOException {
        input.read(record -> {
            progress.tick();
            LineEvent event = record.event();
            if (event == null) {
                outcomes.rejected(record.rejection());
            } else {
                outcomes.handled(lines.apply(
                        event,
                        record.clock(),
                        why -> outcomes.rejected(record.rejection(why.code(), why.getMessage()))));
            }
        });
        return lines.matchingTime();
    }
}
