package io.linematch.matcher.spi;

import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.pages.PageStore;
import java.io.DataInputStream;
import java.io.IOException;

/** The pages of a line that a released library saved. */
public final class SavedPages {
    private SavedPages() {}

    public static MemoryPageStore firstRegionOf(String name) throws IOException {
        try (DataInputStream in =
                new DataInputStream(SavedPages.class.getResourceAsStream("/saved/" + name + ".bin"))) {
            in.readLong();
            return MemoryPageStore.readFrom(in);
        }
    }

    /** Returns the line's header, read up to where it tells of the servers. */
    public static PageReader headerAtServers(PageStore store) {
        PageReader header = PageReader.header(store);
        header.number();
        SettingsFormat.read(header);
        header.number();
        SettingsFormat.read(header);
        header.text();
        header.number();
        header.number();
        return header;
    }
}
