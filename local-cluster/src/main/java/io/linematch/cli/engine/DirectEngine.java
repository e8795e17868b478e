package io.linematch.cli.engine;

import io.linematch.cli.input.Input;
import io.linematch.cli.result.LocalLines;
import io.linematch.cli.result.Outcomes;
import io.linematch.cli.terminal.ProgressBar;
import io.linematch.pipeline.options.LineOptions;
import java.io.IOException;
import java.time.Duration;

/** Runs the line logic in this process. It matches on a second thread, while the caller's reads and takes the outcomes. */
public final class DirectEngine implements Engine {
    @Override
    public Duration run(Input input, LineOptions options, ProgressBar progress, Outcomes outcomes) throws IOException {
        return run(input, new LocalLines(options.checkedSettings(), options.limits()), progress, outcomes);
    }

    public static Duration run(Input input, LocalLines lines, ProgressBar progress, Outcomes outcomes)
            throws IOException {
        try (BackgroundMatching matching = new BackgroundMatching(lines, outcomes)) {
            input.read(record -> {
                progress.tick();
                matching.add(record);
            });
            matching.finish();
        }
        return lines.matchingTime();
    }
}
