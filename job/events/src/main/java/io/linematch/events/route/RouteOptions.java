package io.linematch.events.route;

import com.fasterxml.jackson.databind.JsonNode;
import io.linematch.matcher.text.Messages;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The route on which coordinates are placed. */
public final class RouteOptions {
    /** The unit of the positions along a route. */
    public enum Unit {
        KM(1000),
        M(1),
        MI(1609.344);

        final double metres;

        Unit(double metres) {
            this.metres = metres;
        }
    }

    @Option(
            names = "--route",
            paramLabel = "FILE",
            description =
                    "GeoJSON. A latitude and longitude become the distance along this route. A feature's property 'line' names the line that it is for.")
    public @Nullable Path file;

    @Option(names = "--route-unit", paramLabel = "UNIT", description = "km (default), m or mi.")
    public Unit unit = Unit.KM;

    @Option(
            names = "--route-tolerance",
            paramLabel = "METRES",
            description = "A point further than this from the route is rejected. Default: 1000.")
    public double tolerance = 1000;

    /** Reads the file as plain JSON. */
    public Routes read() {
        if (file == null) {
            return Routes.NONE;
        }
        try {
            return of(file.toString(), Routes.parse(Files.readAllBytes(file), file.toString()));
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    "--route " + file + " cannot be read; check the path and its permissions", e);
        }
    }

    /** Returns the routes in some GeoJSON, whose name is for messages. */
    public Routes of(String name, List<JsonNode> geoJson) {
        if (!(tolerance > 0)) {
            throw new IllegalArgumentException(
                    "--route-tolerance is " + tolerance + "; use a number of metres above 0");
        }
        Map<String, List<JsonNode>> byLine = new TreeMap<>();
        geoJson.forEach(value -> RouteFile.sort(value, byLine));
        if (byLine.isEmpty()) {
            byLine.put("", List.of());
        }
        Map<String, Route> routes = new TreeMap<>();
        byLine.forEach((line, pieces) -> routes.put(
                line,
                Route.of(
                        RouteFile.join(pieces, line.isEmpty() ? name : name + ", line " + Messages.quote(line) + ","),
                        unit,
                        tolerance)));
        return new Routes(routes);
    }

    /** Returns one route of all the pieces, whatever lines they name. */
    public Route whole(String name, List<JsonNode> geoJson) {
        Map<String, List<JsonNode>> byLine = new LinkedHashMap<>();
        geoJson.forEach(value -> RouteFile.sort(value, byLine));
        return Route.of(
                RouteFile.join(byLine.values().stream().flatMap(List::stream).toList(), name), unit, tolerance);
    }
}
