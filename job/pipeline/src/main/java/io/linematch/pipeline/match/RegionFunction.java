package io.linematch.pipeline.match;

import static java.util.Objects.requireNonNull;

import io.linematch.events.Receipts;
import io.linematch.events.RegionKeys;
import io.linematch.matcher.Change;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.output.Output;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.spi.Line;
import io.linematch.matcher.spi.Region;
import io.linematch.pipeline.records.KeyedInput;
import io.linematch.pipeline.records.Outgoing;
import io.linematch.pipeline.state.StateCache;
import io.linematch.schemas.Receipt;
import io.linematch.schemas.Rejection;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import org.apache.flink.util.Collector;
import org.jspecify.annotations.Nullable;

/** Keyed by line and region: matches a cut line's regions above 0. */
final class RegionFunction extends MatchingFunction<KeyedInput.ForRegion, Region> {
    private static final long serialVersionUID = 1;

    /**
     * By key and id, the requests that have given up or been served since the last checkpoint. Their line cannot see that, so their tombstones
     * fall to the region, until the line lets the id go too.
     */
    private final Set<List<String>> leftUnseen = new HashSet<>();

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
        return leftUnseen.remove(List.of(key, request));
    }

    @Override
    protected boolean serverHasLeft(Region region, String server) {
        return false;
    }

    @Override
    protected void process(KeyedInput.ForRegion input, Context context, Collector<Outgoing> out) {
        Receipt receipt = input.receipt();
        Rejection rejection = skipped(input);
        if (rejection == null) {
            StateCache.Entry<Region> entry = cache.take(input.key());
            Command command = input.command();
            rejection = command == null ? null : apply(command, input, entry.state, out);
            if (receipt != null) {
                Receipts.addStanding(receipt, entry.state);
            }
            putBack(input.key(), entry, true);
        }
        if (rejection != null && input.command() != null) {
            reject(rejection, context);
            if (receipt != null) {
                Receipts.reject(receipt, rejection);
            }
        }
        if (receipt != null) {
            answer(receipt, input.cause(), context);
        }
    }

    /** Returns the command's rejection, if the region refuses it. */
    private @Nullable Rejection apply(
            Command command, KeyedInput.ForRegion input, Region region, Collector<Outgoing> out) {
        String line = lineOf(input.key());
        forgetThoseLetGo(input);
        try {
            boolean fresh = region.apply(command, new Output() {
                @Override
                public void emit(Change change) {
                    RegionFunction.this.emit(line, region, change, input.cause().time(), input.cause(), out);
                    if (config.stateTopic() != null
                            && ("gave_up".equals(change.reason()) || "served".equals(change.reason()))) {
                        leftUnseen.add(List.of(input.key(), requireNonNull(change.request())));
                    }
                }

                @Override
                public void found(Output.Finding finding) {
                    metrics.count(line, finding);
                }
            });
            Receipt receipt = input.receipt();
            if (receipt != null && !fresh) {
                receipt.setStatus(Receipts.labelOf(Line.Outcome.RETRY));
            }
            return null;
        } catch (RejectedEventException e) {
            return input.cause().rejection(e.code(), e.getMessage(), line);
        }
    }

    private void forgetThoseLetGo(KeyedInput.ForRegion input) {
        if (input.command() instanceof Command.Release release && release.cause() != Command.Release.Cause.GAVE_UP) {
            leftUnseen.remove(List.of(input.key(), release.id()));
        } else if (input.command() instanceof Command.Close) {
            leftUnseen.removeIf(each -> each.get(0).equals(input.key()));
        }
    }
}
