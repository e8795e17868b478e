package io.linematch.logs.table;

import io.linematch.events.UserError;
import io.linematch.logs.input.InputRecord;
import io.linematch.logs.input.Spellings;
import io.linematch.logs.input.TextFile;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Reads a table of places, such as turns, as any other table is read. */
public final class PlaceTable {
    private static final List<String> USUAL_COLUMNS =
            List.of("position", "km", "chainage", "milepost", "mile", "mp", "pk");

    private PlaceTable() {}

    /** Returns the positions by line; under the empty name if the table names no lines. */
    public static Map<String, List<Double>> read(
            String flag, TextFile file, @Nullable String column, TableOptions others) throws IOException {
        TableOptions options = new TableOptions();
        options.route = others.route;
        options.chainage = others.chainage;
        options.decimal = others.decimal;
        options.latitude = others.latitude;
        options.longitude = others.longitude;
        Sheet sheet = Sheet.read(
                file,
                column != null
                        ? List.of(column)
                        : Stream.concat(USUAL_COLUMNS.stream(), Columns.keyNames(null, options).stream())
                                .toList());
        options.serverPosition = column != null
                ? column
                : USUAL_COLUMNS.stream()
                        .filter(name -> sheet.count(name) == 1)
                        .findFirst()
                        .orElse(null);
        Path route = options.route.file;
        TableRows rows;
        try {
            rows = new TableRows(
                    file,
                    true,
                    options,
                    route == null ? null : new TableRoutes(route, options.route),
                    new Spellings(alike -> {}),
                    new ArrayList<>());
        } catch (UserError e) {
            throw new UserError(
                    flag + ": " + String.valueOf(e.getMessage()).replace("--server-position", flag + "-position"));
        }
        if (!rows.unusable.isEmpty() || rows.stays.isEmpty()) {
            throw new UserError(flag + " " + file.name()
                    + rows.unusable.stream()
                            .findFirst()
                            .map(InputRecord::rejection)
                            .map(first -> " row " + first.getRow() + ": " + first.getMessage())
                            .orElse(" has no rows"));
        }
        return rows.stays.stream()
                .collect(Collectors.groupingBy(
                        stay -> rows.columns.line().exists() ? stay.line() : "",
                        LinkedHashMap::new,
                        Collectors.mapping(stay -> stay.arrival().position(), Collectors.toList())));
    }
}
