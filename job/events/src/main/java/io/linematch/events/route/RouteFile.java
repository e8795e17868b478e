package io.linematch.events.route;

import com.fasterxml.jackson.databind.JsonNode;
import io.linematch.matcher.text.Messages;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.GeometryFactory;
import org.locationtech.jts.geom.LineString;
import org.locationtech.jts.operation.linemerge.LineMerger;

/** Finds a route's pieces in GeoJSON, and joins them end to end. */
final class RouteFile {
    /** Pieces that were drawn apart seldom meet exactly; a wider gap is a missing piece. */
    static final double WIDEST_GAP_METRES = 100;

    private static final GeometryFactory GEOMETRY = new GeometryFactory();

    private RouteFile() {}

    /** Returns the route's points from its start, with longitude as x. It runs the way that most of its pieces do. */
    static List<Coordinate> join(List<JsonNode> geometries, String path) {
        List<LineString> pieces = new ArrayList<>();
        geometries.forEach(value -> collect(value, pieces, path));
        LineMerger merger = new LineMerger();
        merger.add(pieces);
        List<List<Coordinate>> stretches = new ArrayList<>();
        for (Object stretch : merger.getMergedLineStrings()) {
            stretches.add(List.of(((LineString) stretch).getCoordinates()));
        }
        if (stretches.isEmpty()) {
            throw new IllegalArgumentException(
                    "--route " + path + " has no LineString or MultiLineString of any length");
        }
        return startingAt(pieces.get(0).getCoordinateN(0), bridge(stretches, path));
    }

    /** A ring has no end to start from, so it starts at the file's first point. */
    private static List<Coordinate> startingAt(Coordinate first, List<Coordinate> route) {
        int start = route.indexOf(first);
        double gap = Route.metres(route.get(0), last(route));
        double length = IntStream.range(1, route.size())
                .mapToDouble(i -> Route.metres(route.get(i - 1), route.get(i)))
                .sum();
        if (start <= 0 || gap > WIDEST_GAP_METRES || length <= 10 * gap) {
            return route;
        }
        return Stream.concat(route.stream().skip(start), route.subList(gap == 0 ? 1 : 0, start + 1).stream())
                .toList();
    }

    /** Adds each geometry under its feature's property {@code line}, or under the empty name. */
    static void sort(JsonNode node, Map<String, List<JsonNode>> byLine) {
        String type = node.path("type").asText();
        if (node.isArray() || type.equals("FeatureCollection")) {
            (node.isArray() ? node : node.path("features")).forEach(item -> sort(item, byLine));
            return;
        }
        JsonNode geometry = type.equals("Feature") ? node.path("geometry") : node;
        if (geometry.path("type").asText().matches(".*LineString|GeometryCollection")) {
            byLine.computeIfAbsent(node.at("/properties/line").asText(""), unused -> new ArrayList<>())
                    .add(geometry);
        }
    }

    private static void collect(JsonNode node, List<LineString> pieces, String path) {
        switch (node.path("type").asText()) {
            case "GeometryCollection" -> node.path("geometries").forEach(geometry -> collect(geometry, pieces, path));

            case "MultiLineString" -> node.path("coordinates").forEach(piece -> add(piece, pieces, path));
            case "LineString" -> add(node.path("coordinates"), pieces, path);
            default -> {}
        }
    }

    private static void add(JsonNode points, List<LineString> pieces, String path) {
        List<Coordinate> piece = new ArrayList<>();
        for (JsonNode point : points) {
            if (!point.path(0).isNumber()
                    || !point.path(1).isNumber()
                    || Math.abs(point.get(0).asDouble()) > 180
                    || Math.abs(point.get(1).asDouble()) > 90) {
                throw new IllegalArgumentException(
                        "--route " + path + " has the point " + Messages.quote(point.toString())
                                + "; export it as longitude and then latitude, in degrees (WGS 84)");
            }
            piece.add(new Coordinate(point.get(0).asDouble(), point.get(1).asDouble()));
        }
        if (piece.size() > 1) {
            pieces.add(GEOMETRY.createLineString(piece.toArray(Coordinate[]::new)));
        }
    }

    /** A way to add a stretch to the route. */
    private record Join(List<Coordinate> stretch, boolean reversed, boolean atEnd, double gap) {}

    /** Grows one stretch at whichever end is nearest to another's. */
    private static List<Coordinate> bridge(List<List<Coordinate>> stretches, String path) {
        int count = stretches.size();
        int reversed = 0;
        List<Coordinate> route = new ArrayList<>(stretches.remove(0));
        while (!stretches.isEmpty()) {
            Join join = stretches.stream()
                    .flatMap(stretch -> joins(route, stretch))
                    .min(Comparator.comparingDouble(Join::gap))
                    .orElseThrow();
            List<Coordinate> added = new ArrayList<>(join.stretch);
            if (join.reversed) {
                Collections.reverse(added);
                reversed++;
            }
            if (join.gap > WIDEST_GAP_METRES || (join.reversed && doublesBack(route, added, join.atEnd))) {
                Coordinate end = route.get(join.atEnd ? route.size() - 1 : 0);
                throw new IllegalArgumentException(String.format(
                        Locale.ROOT,
                        "--route %s is not one line: of its %d stretches, none carries on within %,.0f m of latitude %.5f, longitude %.5f; close the gap, or remove branches and the opposite carriageway",
                        path,
                        count,
                        Math.max(WIDEST_GAP_METRES, join.gap),
                        end.y,
                        end.x));
            }
            route.addAll(join.atEnd ? route.size() : 0, added);
            stretches.remove(join.stretch);
        }
        if (2 * reversed > count) {
            Collections.reverse(route);
        }
        return route;
    }

    private static Stream<Join> joins(List<Coordinate> route, List<Coordinate> stretch) {
        return Stream.of(
                new Join(stretch, false, true, Route.metres(last(route), stretch.get(0))),
                new Join(stretch, false, false, Route.metres(last(stretch), route.get(0))),
                new Join(stretch, true, true, Route.metres(last(route), last(stretch))),
                new Join(stretch, true, false, Route.metres(stretch.get(0), route.get(0))));
    }

    /** A stretch that runs beside the route and ends where the route's other end is, is a second carriageway. */
    private static boolean doublesBack(List<Coordinate> route, List<Coordinate> added, boolean atEnd) {
        return Route.metres(atEnd ? route.get(0) : last(route), atEnd ? last(added) : added.get(0))
                <= WIDEST_GAP_METRES;
    }

    private static Coordinate last(List<Coordinate> points) {
        return points.get(points.size() - 1);
    }
}
