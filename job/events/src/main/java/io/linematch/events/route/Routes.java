package io.linematch.events.route;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.MappingIterator;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.linematch.events.FieldCheck;
import io.linematch.events.Translation;
import io.linematch.matcher.Direction;
import io.linematch.matcher.Event;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.RejectionCode;
import io.linematch.schemas.LineEvent;
import io.linematch.schemas.Order;
import java.io.IOException;
import java.io.Serializable;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.locationtech.jts.geom.Coordinate;

/**
 * The routes of lines.
 *
 * @param byLine under the empty name, that of every line which has none of its own
 */
public record Routes(Map<String, Route> byLine) implements Serializable {
    public static final Routes NONE = new Routes(Map.of());

    /** Returns the JSON values in some bytes, whose name is for messages. */
    public static List<JsonNode> parse(byte[] json, String name) {
        try (MappingIterator<JsonNode> values =
                new ObjectMapper().readerFor(JsonNode.class).readValues(json)) {
            return values.readAll();
        } catch (IOException e) {
            throw new IllegalArgumentException(
                    "--route " + name + " is not JSON; export the route as GeoJSON, unpacked", e);
        }
    }

    public @Nullable Route of(String line) {
        return byLine.isEmpty() ? null : byLine.getOrDefault(line, byLine.get(""));
    }

    /**
     * Returns an event with the position and direction that its coordinates and heading stand for, if it needs those and its
     * line has a route.
     *
     * @throws io.linematch.matcher.RejectedEventException if it is too far from the route, and is no report
     */
    public LineEvent locate(LineEvent event) {
        Route route = event.getPosition() == null ? of(event.getLine()) : null;
        if (route == null || !FieldCheck.isOn("latitude", Translation.typeOf(event))) {
            return event;
        }
        FieldCheck.checkReadable(event, FieldCheck.COORDINATES::contains);
        if (event.getLatitude() == null && event.getLongitude() == null) {
            return event;
        }
        if (event.getLatitude() == null || event.getLongitude() == null) {
            throw RejectionCode.MISSING_FIELD.because("the event has only one of latitude and longitude; send both");
        }
        LineEvent located = Translation.copy(event);
        Route.Located point;
        try {
            point = route.locate(event.getLatitude(), event.getLongitude());
        } catch (RejectedEventException e) {
            if (Translation.typeOf(event) != Event.Type.UPDATE_SERVER
                    || !e.code().equals(RejectionCode.OUT_OF_RANGE.label())) {
                throw e;
            }
            // Only its line knows whether such a report still counts as word from the crew.
            located.setUnreadable(Stream.concat(
                            Stream.of(FieldCheck.OFF_ROUTE + e.getMessage()),
                            Stream.ofNullable(event.getUnreadable()).flatMap(List::stream))
                    .distinct()
                    .toList());
            return located;
        }
        located.setPosition(point.position());
        Direction direction = event.getHeading() == null || event.getDirection() != null
                ? null
                : point.directionOf(event.getHeading());
        if (direction == null) {
            located.setHeading(null);
        } else {
            located.setDirection(direction.label());
        }
        return located;
    }

    /** Gives an order that has a position its coordinates too, if its line has a route. */
    public Order withCoordinates(Order order) {
        Route route = order.getPosition() == null ? null : of(order.getLine());
        if (route != null) {
            Coordinate point = route.pointAt(order.getPosition());
            order.setLatitude(point.y);
            order.setLongitude(point.x);
        }
        return order;
    }
}
