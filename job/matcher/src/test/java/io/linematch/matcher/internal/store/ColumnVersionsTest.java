package io.linematch.matcher.internal.store;

import static org.assertj.core.api.Assertions.assertThat;

import io.linematch.matcher.internal.model.Servers;
import io.linematch.matcher.pages.Section;
import io.linematch.matcher.spi.MemoryPageStore;
import io.linematch.matcher.spi.SavedPages;
import java.io.IOException;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** A later release can add a column, and still read what each earlier one stored. */
class ColumnVersionsTest {
    private static final int NEXT_FORMAT = PageWriter.FORMAT_VERSION + 1;

    /** The table of servers, as the next release might have it. */
    private static final class GrownServers extends PointTable {
        final OptionalColumn lastAssigned = optionalColumn(3, 16);
        final OptionalColumn added;

        GrownServers(int since) {
            super(Section.SERVERS, 4, 4, 4);
            storeLastColumnApart();
            added = optionalColumn(since, 4);
        }
    }

    @ParameterizedTest
    @ValueSource(strings = {"1.1.0-dispatch", "1.1.0-recourse", "1.2.0-dispatch", "1.2.0-farthest"})
    void anAddedColumnIsEmptyAndWhatFollowsItIsReadRightly(String name) throws IOException {
        MemoryPageStore store = SavedPages.firstRegionOf(name);
        PageReader today = SavedPages.headerAtServers(store);
        Servers servers = new Servers(Section.SERVERS);
        servers.load(store, today);

        PageReader later = SavedPages.headerAtServers(store);
        GrownServers grown = new GrownServers(NEXT_FORMAT);
        grown.load(store, later);

        assertThat(grown.rows()).isNotEmpty().isEqualTo(servers.rows());
        for (int row : grown.rows()) {
            assertThat(grown.lastAssigned.get(row)).isEqualTo(servers.lastAssigned(row));
            assertThat(grown.added.get(row)).isZero();
        }
        assertThat(later.number()).as("the requests' pages").isPositive().isEqualTo(today.number());
    }
}
