package io.linematch.pipeline.match;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.Change;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.output.Output;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.spi.Region;
import io.linematch.pipeline.records.KeyedInput;
import io.linematch.pipeline.records.Outgoing;
import io.linematch.pipeline.state.StateCache;
import io.linematch.pipeline.wire.RegionKeys;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.flink.util.Collector;

/** Keyed by line and region: matches a cut line's regions above 0. */
final class RegionFunction extends MatchingFunction<KeyedInput.ForRegion, Region> {
    private static final long serialVersionUID = 1;

    /**
     * By key and id, the requests that have given up since the last checkpoint. Their line cannot see that, so their tombstones
     * fall to the region, until the line lets the id go too.
     */
    private final Set<List<String>> gaveUp = new HashSet<>();

    RegionFunction(MatchingConfig config) {
        super(config);
    }

    @Override
    protected Region load(String key, PageStore store) {
        return Region.load(RegionKeys.region(key), store);
    }

    @Override
    protected String lineOf(String key) {
        return RegionKeys.line(key);
    }

    @Override
    protected Region regionOf(Region region) {
        return region;
    }

    @Override
    protected boolean requestHasLeft(String key, Region region, String request) {
        return gaveUp.remove(List.of(key, request));
    }

    @Override
    protected boolean serverHasLeft(Region region, String server) {
        return false;
    }

    @Override
    protected void process(KeyedInput.ForRegion input, Context context, Collector<Outgoing> out) {
        if (skip(input, context)) {
            return;
        }
        String line = lineOf(input.key());
        StateCache.Entry<Region> entry = cache.take(input.key());
        forgetThoseLetGo(input);
        try {
            entry.state.apply(input.command(), new Output() {
                @Override
                public void emit(Change change) {
                    RegionFunction.this.emit(line, entry.state, change, input.cause(), out);
                    if (config.stateTopic() != null && "gave_up".equals(change.reason())) {
                        gaveUp.add(List.of(input.key(), requireNonNull(change.request())));
                    }
                }

                @Override
                public void found(Output.Finding finding) {
                    metrics.count(line, finding);
                }
            });
        } catch (RejectedEventException e) {
            reject(input.cause().rejection(e.code(), e.getMessage(), line), context);
        }
        putBack(input.key(), entry, true);
    }

    private void forgetThoseLetGo(KeyedInput.ForRegion input) {
        if (input.command() instanceof Command.Release release && release.cause() != Command.Release.Cause.GAVE_UP) {
            gaveUp.remove(List.of(input.key(), release.id()));
        } else if (input.command() instanceof Command.Close) {
            gaveUp.removeIf(each -> each.get(0).equals(input.key()));
        }
    }
}
