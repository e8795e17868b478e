package io.linematch.pipeline.state;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.pages.Section;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import org.apache.flink.api.common.functions.RuntimeContext;
import org.apache.flink.api.common.state.MapState;
import org.apache.flink.api.common.state.MapStateDescriptor;
import org.apache.flink.api.common.typeutils.base.IntSerializer;
import org.apache.flink.api.common.typeutils.base.array.BytePrimitiveArraySerializer;
import org.apache.flink.util.FlinkRuntimeException;
import org.jspecify.annotations.Nullable;

/** The current key's pages in Flink's keyed state: one map from page number to bytes for each section. */
public final class KeyedPages implements PageStore {
    private final Map<Section, MapState<Integer, byte[]>> sections = new EnumMap<>(Section.class);

    public KeyedPages(RuntimeContext context) {
        for (Section section : Section.values()) {
            sections.put(
                    section,
                    context.getMapState(new MapStateDescriptor<>(
                            section.stateName(), IntSerializer.INSTANCE, BytePrimitiveArraySerializer.INSTANCE)));
        }
    }

    @Override
    public byte @Nullable [] read(Section section, int page) {
        try {
            return pages(section).get(page);
        } catch (Exception e) {
            throw failure(section, e);
        }
    }

    @Override
    public void write(Section section, int page, byte[] bytes) {
        try {
            pages(section).put(page, bytes);
        } catch (Exception e) {
            throw failure(section, e);
        }
    }

    @Override
    public void delete(Section section, int page) {
        try {
            pages(section).remove(page);
        } catch (Exception e) {
            throw failure(section, e);
        }
    }

    /** Returns all of a section's pages, by number. */
    public Iterable<Map.Entry<Integer, byte[]>> all(Section section) {
        try {
            return requireNonNullElse(pages(section).entries(), List.of());
        } catch (Exception e) {
            throw failure(section, e);
        }
    }

    private MapState<Integer, byte[]> pages(Section section) {
        return requireNonNull(sections.get(section));
    }

    private static FlinkRuntimeException failure(Section section, Exception cause) {
        return new FlinkRuntimeException("the state backend failed on '" + section.stateName() + "'", cause);
    }
}
