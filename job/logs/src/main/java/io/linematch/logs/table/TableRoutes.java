package io.linematch.logs.table;

import com.fasterxml.jackson.databind.JsonNode;
import io.linematch.events.route.Route;
import io.linematch.events.route.RouteOptions;
import io.linematch.events.route.Routes;
import io.linematch.logs.input.JsonTable;
import io.linematch.logs.input.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** The route of each line of a table. If the file has none for a line, all its pieces together are that line's. */
final class TableRoutes implements Function<String, Route> {
    private final Routes named;
    private final Supplier<Route> makeWhole;
    private final Set<Route> used = new LinkedHashSet<>();
    private @Nullable Route whole;

    TableRoutes(Path file, RouteOptions options) throws IOException {
        List<JsonNode> geoJson = JsonTable.values(TextFile.open(file, null, null));
        named = options.of(file.toString(), geoJson);
        makeWhole = () -> options.whole(file.toString(), geoJson);
    }

    @Override
    public Route apply(String line) {
        Route route = named.of(line);
        if (route == null) {
            whole = whole != null ? whole : makeWhole.get();
            route = whole;
        }
        used.add(route);
        return route;
    }

    List<String> describeUsed() {
        return (used.isEmpty() ? named.byLine().values() : used)
                .stream().map(Route::describe).toList();
    }
}
