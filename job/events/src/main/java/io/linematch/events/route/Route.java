package io.linematch.events.route;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.Direction;
import io.linematch.matcher.RejectionCode;
import io.linematch.matcher.text.Messages;
import java.io.Serializable;
import java.math.BigDecimal;
import java.math.RoundingMode;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.function.IntFunction;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import net.sf.geographiclib.Geodesic;
import net.sf.geographiclib.GeodesicMask;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;
import org.locationtech.jts.geom.Envelope;
import org.locationtech.jts.geom.LineSegment;
import org.locationtech.jts.index.strtree.STRtree;

/** A road, track or shore. It turns a latitude and longitude into the distance from its start, along the WGS 84 ellipsoid. */
public final class Route implements Serializable {
    private static final long serialVersionUID = 1;

    /** A heading within this many degrees of square across the road says nothing of the side. */
    private static final double ACROSS_DEGREES = 20;

    /** A point's position along the route, and the route's bearing there in degrees from north. */
    public record Located(double position, double bearing) {
        /** Returns the direction of a heading in degrees; null for one across the road, or one below 0, as trackers send for unknown. */
        public @Nullable Direction directionOf(double heading) {
            double angle = Math.abs(Math.IEEEremainder(heading - bearing, 360));
            return !(heading >= 0 && Math.abs(angle - 90) > ACROSS_DEGREES)
                    ? null
                    : angle < 90 ? Direction.UP : Direction.DOWN;
        }
    }

    /** The shortest degree of latitude, at the equator. */
    private static final double METRES_IN_DEGREE = 110_574;

    /** The nearest point of the route: how far along it is, and how far off. */
    private record Foot(double along, double off, double bearing) {}

    private final List<Coordinate> points;
    private final double[] along;
    private final STRtree segments = new STRtree();
    private final RouteOptions.Unit unit;
    private final double tolerance;

    private boolean hadTwoCarriageways;

    /** Makes a route. One that comes back beside itself all the way is a road's two carriageways, and only the first counts. */
    static Route of(List<Coordinate> points, RouteOptions.Unit unit, double tolerance) {
        Route whole = new Route(points, unit, tolerance);
        double length = whole.along[points.size() - 1];
        if (!whole.isRing() || length < 20 * RouteFile.WIDEST_GAP_METRES) {
            return whole;
        }
        int turn = IntStream.range(1, points.size())
                .boxed()
                .min(Comparator.comparingDouble(i -> Math.abs(whole.along[i] - length / 2)))
                .orElseThrow();
        // The step across to the other carriageway, and any joint before it, belong to neither.
        int end = turn;
        while (end > 1
                && whole.along[turn] - whole.along[end - 1] <= RouteFile.WIDEST_GAP_METRES
                && whole.along[end] > length / 2) {
            end--;
        }
        List<Coordinate> out = List.copyOf(points.subList(0, end + 1));
        Route narrow = new Route(out, unit, RouteFile.WIDEST_GAP_METRES);
        if (points.stream().skip(end).anyMatch(point -> narrow.near(point.y, point.x) == null)) {
            return whole;
        }
        Route road = new Route(out, unit, tolerance);
        road.hadTwoCarriageways = true;
        return road;
    }

    private Route(List<Coordinate> points, RouteOptions.Unit unit, double tolerance) {
        this.points = points;
        this.unit = unit;
        this.tolerance = tolerance;
        along = new double[points.size()];
        for (int i = 1; i < along.length; i++) {
            along[i] = along[i - 1] + metres(points.get(i - 1), points.get(i));
            Coordinate from = points.get(i - 1);
            // Across the 180th meridian a segment goes on past it, and not back round the Earth.
            segments.insert(
                    new Envelope(
                            from.x,
                            from.x + Math.IEEEremainder(points.get(i).x - from.x, 360),
                            from.y,
                            points.get(i).y),
                    i - 1);
        }
        segments.build();
    }

    static double metres(Coordinate from, Coordinate to) {
        return Geodesic.WGS84.Inverse(from.y, from.x, to.y, to.x, GeodesicMask.DISTANCE).s12;
    }

    public String unit() {
        return unit.name().toLowerCase(Locale.ROOT);
    }

    public String describe() {
        return String.format(
                        Locale.ROOT,
                        "the route is %,.1f %s long, and positions count from its start at latitude %.5f, longitude %.5f",
                        along[along.length - 1] / unit.metres,
                        unit(),
                        points.get(0).y,
                        points.get(0).x)
                + (hadTwoCarriageways
                        ? ". The file has both its carriageways, and positions count along the first"
                        : "")
                + (isRing()
                        ? ". It is a ring, which is cut there: distances do not wrap round, unless a fleet is given that length with --ring-length"
                        : "");
    }

    private boolean isRing() {
        double gap = metres(points.get(0), points.get(points.size() - 1));
        return gap <= RouteFile.WIDEST_GAP_METRES && along[along.length - 1] > 10 * gap;
    }

    /**
     * Returns a point's position in the route's unit, to the millimetre or better.
     *
     * @throws RejectedEventException if it is too far from the route
     */
    public Located locate(double latitude, double longitude) {
        Foot foot = near(latitude, longitude);
        if (foot == null) {
            throw RejectionCode.OUT_OF_RANGE.because(
                    "latitude " + Messages.spell(latitude) + ", longitude " + Messages.spell(longitude) + " is "
                            + distanceOff(latitude, longitude) + "; " + likelyCause(latitude, longitude));
        }
        return new Located(
                BigDecimal.valueOf(foot.along / unit.metres)
                        .setScale(unit == RouteOptions.Unit.M ? 3 : 6, RoundingMode.HALF_UP)
                        .doubleValue(),
                foot.bearing);
    }

    /** Returns the point at a position, with longitude as x; the nearer end for one beyond the route. */
    public Coordinate pointAt(double position) {
        double metres = position * unit.metres;
        int found = Arrays.binarySearch(along, metres);
        int next = Math.max(1, Math.min(along.length - 1, found >= 0 ? found : -found - 1));
        Coordinate from = points.get(next - 1);
        Coordinate to = points.get(next);
        double share = along[next] == along[next - 1]
                ? 0
                : Math.max(0, Math.min(1, (metres - along[next - 1]) / (along[next] - along[next - 1])));
        return new Coordinate(
                Math.rint(1e6 * Math.IEEEremainder(from.x + share * Math.IEEEremainder(to.x - from.x, 360), 360)) / 1e6,
                Math.rint(1e6 * (from.y + share * (to.y - from.y))) / 1e6);
    }

    private String distanceOff(double latitude, double longitude) {
        if (!isOnEarth(latitude, longitude)) {
            return "no place on Earth";
        }
        double off =
                requireNonNull(nearest(new Coordinate(longitude, latitude), IntStream.range(0, along.length - 1))).off;
        return String.format(Locale.ROOT, "%,.1f %s from the route", off / unit.metres, unit());
    }

    private String likelyCause(double latitude, double longitude) {
        if (near(/* latitude= */ longitude, /* longitude= */ latitude) != null) {
            return "the latitude and the longitude seem to be swapped";
        }
        if (near(latitude, -longitude) != null || near(-latitude, longitude) != null) {
            return "the sign of its " + (near(latitude, -longitude) != null ? "longitude" : "latitude")
                    + " seems to be lost";
        }
        return latitude == 0 || longitude == 0
                ? "a zero often stands for unknown, so fill it in or remove the row"
                : "correct it, or raise --route-tolerance";
    }

    /** Returns null if the route is further off than the tolerance. */
    private @Nullable Foot near(double latitude, double longitude) {
        if (!isOnEarth(latitude, longitude)) {
            return null;
        }
        Coordinate point = new Coordinate(longitude, latitude);
        Envelope around = new Envelope(point);
        double degrees = tolerance / METRES_IN_DEGREE;
        around.expandBy(degrees / Math.cos(Math.toRadians(Math.min(89.9, Math.abs(latitude) + degrees))), degrees);
        IntStream.Builder candidates = IntStream.builder();
        for (int turn = -360; turn <= 360; turn += 360) {
            Envelope turned = new Envelope(around);
            turned.translate(turn, 0);
            segments.query(turned, segment -> candidates.add((Integer) segment));
        }
        Foot foot = nearest(point, candidates.build().sorted());
        return foot != null && foot.off <= tolerance ? foot : null;
    }

    /** Near a point the Earth is flat enough to choose the segment, once degrees of longitude are shrunk to their true size. */
    private @Nullable Foot nearest(Coordinate point, IntStream candidates) {
        double shrink = Math.cos(Math.toRadians(point.y));
        UnaryOperator<Coordinate> flat =
                other -> new Coordinate(Math.IEEEremainder(other.x - point.x, 360) * shrink, other.y - point.y);
        IntFunction<LineSegment> flatSegment =
                i -> new LineSegment(flat.apply(points.get(i)), flat.apply(points.get(i + 1)));
        Coordinate origin = new Coordinate(0, 0);
        return candidates
                .boxed()
                .min(Comparator.comparingDouble(i -> flatSegment.apply(i).distance(origin)))
                .map(i -> {
                    double fraction = flatSegment.apply(i).segmentFraction(origin);
                    Coordinate onRoute = flatSegment.apply(i).pointAlong(fraction);
                    return new Foot(
                            along[i] + fraction * (along[i + 1] - along[i]),
                            metres(point, new Coordinate(point.x + onRoute.x / shrink, point.y + onRoute.y)),
                            90 - Math.toDegrees(flatSegment.apply(i).angle()));
                })
                .orElse(null);
    }

    private static boolean isOnEarth(double latitude, double longitude) {
        return Math.abs(latitude) < 90 && Math.abs(longitude) <= 180;
    }
}
