package io.linematch.cli.engine;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.events.RegionKeys;
import io.linematch.events.UserError;
import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.pages.Section;
import io.linematch.matcher.spi.Line;
import io.linematch.matcher.spi.Region;
import io.linematch.matcher.text.Messages;
import io.linematch.pipeline.state.KeyedPages;
import java.io.FileNotFoundException;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.flink.api.common.functions.OpenContext;
import org.apache.flink.api.common.typeinfo.PrimitiveArrayTypeInfo;
import org.apache.flink.api.common.typeinfo.Types;
import org.apache.flink.api.java.tuple.Tuple4;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.RestartStrategyOptions;
import org.apache.flink.runtime.checkpoint.metadata.CheckpointMetadata;
import org.apache.flink.runtime.state.StateBackend;
import org.apache.flink.runtime.state.hashmap.HashMapStateBackend;
import org.apache.flink.state.api.OperatorIdentifier;
import org.apache.flink.state.api.SavepointReader;
import org.apache.flink.state.api.functions.KeyedStateReaderFunction;
import org.apache.flink.state.api.runtime.SavepointLoader;
import org.apache.flink.state.rocksdb.EmbeddedRocksDBStateBackend;
import org.apache.flink.streaming.api.datastream.DataStream;
import org.apache.flink.streaming.api.environment.StreamExecutionEnvironment;
import org.apache.flink.util.CloseableIterator;
import org.apache.flink.util.Collector;
import org.apache.flink.util.ExceptionUtils;
import org.jspecify.annotations.Nullable;

/** Reads the lines in a savepoint or a checkpoint with Flink's state processor, and loads them as the job does. It only reads there. */
public final class StoredLines {
    /** Takes each region. The inspection holds only during the call. */
    public interface Reader {
        void region(String line, Region region, long step, long storedBytes) throws IOException;
    }

    private interface KeyReader {
        void key(String key, KeyPages pages) throws IOException;
    }

    /** One key's pages. Each is read once, and then let go, so that a large line is not held twice. */
    private static final class KeyPages implements PageStore {
        private final Map<List<Object>, byte[]> pages = new HashMap<>();
        long bytes;

        @Override
        public byte @Nullable [] read(Section section, int page) {
            return pages.remove(List.of(section, page));
        }

        @Override
        public void write(Section section, int page, byte[] content) {
            pages.put(List.of(section, page), content);
            bytes += content.length;
        }

        @Override
        public void delete(Section section, int page) {
            pages.remove(List.of(section, page));
        }
    }

    private final Path metadata;
    private final String uidPrefix;
    private final Set<String> wanted;

    /**
     * Finds the latest state under a folder.
     *
     * @param uidPrefix null for linematch's own job, or else the public operator's usual one
     * @param wanted the lines to read; none for all
     */
    public StoredLines(Path folder, @Nullable String uidPrefix, Set<String> wanted) throws IOException {
        this.wanted = wanted;
        metadata = SavedStates.newestIn(folder)
                .orElseThrow(
                        () -> new UserError(
                                folder
                                        + " holds no savepoint or checkpoint, as it has no file _metadata; give a savepoint, a retained checkpoint, or the --data folder of up"));
        CheckpointMetadata operators;
        try {
            operators = SavepointLoader.loadSavepointMetadata(SavedStates.address(metadata));
        } catch (IOException | RuntimeException e) {
            throw new UserError(metadata + " is not the metadata of a savepoint that this Flink reads", e);
        }
        this.uidPrefix = (uidPrefix != null ? Stream.of(uidPrefix) : Stream.of("", "linematch-"))
                .filter(prefix -> operators.getOperatorStates().stream()
                        .anyMatch(state -> state.getOperatorID()
                                .equals(OperatorIdentifier.forUid(prefix + "lines")
                                        .getOperatorId())))
                .findFirst()
                .orElseThrow(() -> new UserError(metadata.getParent() + " has no operator "
                        + Messages.quote(requireNonNullElse(uidPrefix, "") + "lines")
                        + "; for a job of your own, give --uid-prefix what it gives withUidPrefix"));
    }

    public Path folder() {
        return requireNonNull(metadata.toAbsolutePath().getParent());
    }

    /** Reads every line's region 0, and then the further regions. */
    public void read(Reader reader) throws IOException {
        Map<String, Long> stepsOfCutLines = new HashMap<>();
        readKeys("lines", false, (name, pages) -> {
            Line line = Line.load(pages);
            if (line.isCut()) {
                stepsOfCutLines.put(name, line.step());
            }
            if (line.isOpen()) {
                reader.region(name, line.firstRegion(), line.step(), pages.bytes);
            }
        });
        if (!stepsOfCutLines.isEmpty()) {
            readKeys(
                    "regions",
                    true,
                    (key, pages) -> reader.region(
                            RegionKeys.line(key),
                            Region.load(RegionKeys.region(key), pages),
                            stepsOfCutLines.getOrDefault(RegionKeys.line(key), 0L),
                            pages.bytes));
        }
    }

    /** A checkpoint can be read only by the backend that wrote it, and does not say which that was. */
    private void readKeys(String operator, boolean ofRegions, KeyReader reader) throws IOException {
        Exception failure = tryKeys(operator, ofRegions, new EmbeddedRocksDBStateBackend(), reader);
        if (failure != null
                && ExceptionUtils.findThrowable(failure, FileNotFoundException.class)
                        .isPresent()) {
            throw new UserError(
                    folder()
                            + " needs a file that is not there. A checkpoint names its files by their full paths, so it cannot be moved,"
                            + " and a running job soon deletes it; move it back, or take a savepoint",
                    failure);
        }
        if (failure != null && tryKeys(operator, ofRegions, new HashMapStateBackend(), reader) != null) {
            throw new UserError(folder() + " cannot be read", failure);
        }
    }

    /** Returns Flink's failure, if it fails before the first page. */
    private @Nullable Exception tryKeys(String operator, boolean ofRegions, StateBackend backend, KeyReader reader)
            throws IOException {
        Configuration config =
                LocalFlink.onLoopback(new Configuration()).set(RestartStrategyOptions.RESTART_STRATEGY, "none");
        DataStream<Tuple4<String, String, Integer, byte[]>> stream = SavepointReader.read(
                        StreamExecutionEnvironment.createLocalEnvironment(1, config),
                        SavedStates.address(metadata),
                        backend)
                .readKeyedState(
                        OperatorIdentifier.forUid(uidPrefix + operator),
                        new PageReader(new HashSet<>(wanted), ofRegions),
                        Types.STRING,
                        Types.TUPLE(
                                Types.STRING,
                                Types.STRING,
                                Types.INT,
                                PrimitiveArrayTypeInfo.BYTE_PRIMITIVE_ARRAY_TYPE_INFO));
        String key = null;
        KeyPages pages = new KeyPages();
        try (CloseableIterator<Tuple4<String, String, Integer, byte[]>> all = stream.executeAndCollect()) {
            while (all.hasNext()) {
                Tuple4<String, String, Integer, byte[]> page = all.next();
                if (key != null && !key.equals(page.f0)) {
                    load(key, pages, reader);
                    pages = new KeyPages();
                }
                key = page.f1.isEmpty() ? null : page.f0;
                if (key != null) {
                    pages.write(Section.valueOf(page.f1), page.f2, page.f3);
                }
            }
        } catch (UserError | IOException e) {
            throw e;
        } catch (Exception e) {
            if (key == null) {
                return e;
            }
            throw new UserError(folder() + " cannot be read to its end", e);
        }
        if (key != null) {
            load(key, pages, reader);
        }
        return null;
    }

    private static void load(String key, KeyPages pages, KeyReader reader) throws IOException {
        try {
            reader.key(key, pages);
        } catch (IllegalStateException laterFormat) {
            throw new UserError("line " + Messages.quote(key) + " cannot be loaded", laterFormat);
        }
    }

    /** Gives each page with its key, its section and its number. */
    private static final class PageReader
            extends KeyedStateReaderFunction<String, Tuple4<String, String, Integer, byte[]>> {
        private static final long serialVersionUID = 1;

        private final Set<String> wanted;
        private final boolean ofRegions;
        private final Set<String> given = new HashSet<>();
        private transient KeyedPages pages;

        PageReader(Set<String> wanted, boolean ofRegions) {
            this.wanted = wanted;
            this.ofRegions = ofRegions;
        }

        @Override
        public void open(OpenContext context) {
            pages = new KeyedPages(getRuntimeContext());
        }

        @Override
        public void readKey(String key, Context context, Collector<Tuple4<String, String, Integer, byte[]>> out) {
            // The state processor fails on a key that gives nothing, so each begins with a page of no section.
            out.collect(Tuple4.of(key, "", 0, new byte[0]));
            // It also gives a key again for further states that the key has.
            if ((wanted.isEmpty() || wanted.contains(ofRegions ? RegionKeys.line(key) : key)) && given.add(key)) {
                for (Section section : Section.values()) {
                    pages.all(section)
                            .forEach(page ->
                                    out.collect(Tuple4.of(key, section.name(), page.getKey(), page.getValue())));
                }
            }
        }
    }
}
