package io.linematch.matcher.internal.store;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.pages.PageStore;
import io.linematch.matcher.pages.Section;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * Pages of numbered records that are objects on the heap, in a policy's own section. A save encodes them all and writes
 * the pages that differ from the last, so no change can be forgotten.
 */
public final class RecordPages {
    /** Writes or reads one record, or nothing if its number is not in use. */
    public interface Coder<P> {
        void code(int record, P page);
    }

    private static final int PAGE_NUMBERS = 1 << 24;

    private final int firstPage;
    private final List<byte[]> stored = new ArrayList<>();

    /** Each set of pages in a section has its own part, from 0 up. */
    public RecordPages(int part) {
        firstPage = part * PAGE_NUMBERS;
    }

    public void save(PageStore store, PageWriter header, int records, Coder<PageWriter> writer) {
        int pages = (records + Table.PAGE_ROWS - 1) / Table.PAGE_ROWS;
        for (int page = 0; page < pages; page++) {
            PageWriter out = new PageWriter(1024);
            for (int record = page * Table.PAGE_ROWS;
                    record < Math.min(records, (page + 1) * Table.PAGE_ROWS);
                    record++) {
                writer.code(record, out);
            }
            byte[] bytes = out.toBytes();
            if (page == stored.size()) {
                stored.add(new byte[0]);
            }
            if (!Arrays.equals(bytes, stored.set(page, bytes))) {
                store.write(Section.MATCHINGS, firstPage + page, bytes);
            }
        }
        while (stored.size() > pages) {
            stored.remove(stored.size() - 1);
            store.delete(Section.MATCHINGS, firstPage + stored.size());
        }
        header.number(records);
    }

    public void load(PageStore store, PageReader header, Coder<PageReader> reader) {
        int records = header.integer();
        for (int first = 0; first < records; first += Table.PAGE_ROWS) {
            byte[] bytes = requireNonNull(
                    store.read(Section.MATCHINGS, firstPage + stored.size()), "a page of the fleet's state");
            stored.add(bytes);
            PageReader in = new PageReader(bytes, Section.MATCHINGS.stateName());
            for (int record = first; record < Math.min(records, first + Table.PAGE_ROWS); record++) {
                reader.code(record, in);
            }
        }
    }
}
