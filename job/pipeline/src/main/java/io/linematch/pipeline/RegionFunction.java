package io.linematch.pipeline;

import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.spi.CommandFormat;
import io.linematch.matcher.spi.PageStore;
import io.linematch.matcher.spi.Region;
import org.apache.flink.api.java.tuple.Tuple3;
import org.apache.flink.util.Collector;

/** Keyed by line and region: matches a cut line's regions above 0. */
final class RegionFunction extends MatchingFunction<Region> {
    private static final long serialVersionUID = 1;
    private static final char SEPARATOR = '#';

    RegionFunction(MatchingConfig config) {
        super(config);
    }

    /** Returns a region's key, in Flink and on the output topic. The last separator is ours, whatever the line's name. */
    static String keyOf(String line, int region) {
        return line + SEPARATOR + region;
    }

    @Override
    protected Region load(String key, PageStore store) {
        return Region.load(Integer.parseInt(key.substring(key.lastIndexOf(SEPARATOR) + 1)), store);
    }

    @Override
    protected void process(
            String key, Envelope envelope, Context context, Collector<Tuple3<byte[], byte[], byte[]>> out) {
        String line = key.substring(0, key.lastIndexOf(SEPARATOR));
        StateCache.Entry<Region> entry = cache.take(key);
        try {
            entry.state.apply(CommandFormat.fromBytes(envelope.content), output(line, envelope, out));
        } catch (RejectedEventException e) {
            reject(e, line, envelope, context);
        }
        cache.putBack(key, entry);
    }
}
