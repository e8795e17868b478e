package io.linematch.logs.table;

import io.linematch.events.route.RouteOptions;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** How to read the two tables. */
public final class TableOptions {
    enum DurationUnit {
        SECONDS(1),
        MINUTES(60),
        HOURS(3600);

        final int seconds;

        DurationUnit(int seconds) {
            this.seconds = seconds;
        }
    }

    /** What the part after the plus is in a position such as 12+34. */
    enum Chainage {
        THOUSANDTHS,
        STATION,
        OFFSET
    }

    enum TimeNumbers {
        PLAIN("plain numbers"),
        SERIAL("a spreadsheet's date serials"),
        SECONDS("seconds since 1970"),
        MILLISECONDS("milliseconds since 1970"),
        HHMM("hours and minutes, as in 0850");

        final String description;

        TimeNumbers(String description) {
            this.description = description;
        }
    }

    enum DecimalMark {
        POINT,
        COMMA
    }

    enum DateOrder {
        DMY,
        MDY
    }

    @Option(
            names = "--server-position",
            paramLabel = "COLUMN",
            description = "Numbers, chainage, times of day or timestamps. Default: position.")
    @Nullable
    String serverPosition;

    @Option(
            names = "--server-id",
            paramLabel = "COLUMN",
            description = "Default: id, else the row's number among the data.")
    @Nullable
    String serverId;

    @Option(names = "--server-line", paramLabel = "COLUMN", description = "Default: line, else one line called main.")
    @Nullable
    String serverLine;

    @Option(names = "--server-capacity", paramLabel = "COLUMN", description = "Default: capacity, else --capacity.")
    @Nullable
    String serverCapacity;

    @Option(names = "--capacity", paramLabel = "N", description = "For servers that have none. Default: 1.")
    int capacity = 1;

    @Option(
            names = "--server-time",
            paramLabel = "COLUMN",
            description = "When the server comes. Default: before any request.")
    @Nullable
    String serverTime;

    @Option(names = "--server-end", paramLabel = "COLUMN", description = "When the server retires. Default: never.")
    @Nullable
    String serverEnd;

    @Option(names = "--request-position", paramLabel = "COLUMN", description = "Default: position.")
    @Nullable
    String requestPosition;

    @Option(
            names = "--request-id",
            paramLabel = "COLUMN",
            description = "Default: id, else the row's number among the data.")
    @Nullable
    String requestId;

    @Option(names = "--request-line", paramLabel = "COLUMN", description = "Default: line, else one line called main.")
    @Nullable
    String requestLine;

    @Option(
            names = "--request-time",
            paramLabel = "COLUMN",
            description =
                    "When it arrives. Join columns with +, as in DATE+TIME; so for every time flag. Default: time, on its date; else the rows' order.")
    @Nullable
    String requestTime;

    @Option(
            names = "--request-end",
            paramLabel = "COLUMN",
            description = "When the request is released. Default: end or end time, else never.")
    @Nullable
    String requestEnd;

    @Option(
            names = "--request-duration",
            paramLabel = "COLUMN",
            description = "Instead of an end: a number, 1:30:00, 0 days 04:09:01 or PT90M.")
    @Nullable
    String requestDuration;

    @Option(
            names = "--duration-unit",
            paramLabel = "UNIT",
            description =
                    "seconds, minutes or hours, for a duration that is a plain number. Default: what its column's name says.")
    @Nullable
    DurationUnit durationUnit;

    @Option(
            names = "--request-priority",
            paramLabel = "COLUMN",
            description = "Whole numbers; the higher is served first. Default: 0 for all.")
    @Nullable
    String requestPriority;

    @Option(
            names = "--give-up-after",
            paramLabel = "MINUTES",
            description = "A request that is waiting this long after it came gives up. Default: never.")
    @Nullable
    Double giveUpAfter;

    @Option(
            names = "--server-direction",
            paramLabel = "COLUMN",
            description = "A crew's carriageway. Default: direction.")
    @Nullable
    String serverDirection;

    @Option(
            names = "--server-skills",
            paramLabel = "COLUMN",
            description = "A crew's skills, with ; or , or | between. Default: skills.")
    @Nullable
    String serverSkills;

    @Option(
            names = "--request-direction",
            paramLabel = "COLUMN",
            description = "A call's carriageway. Default: direction.")
    @Nullable
    String requestDirection;

    @Option(
            names = "--request-needs",
            paramLabel = "COLUMN",
            description = "The skills that a call's crew must all have. Default: needs.")
    @Nullable
    String requestNeeds;

    @Option(
            names = "--request-destination",
            paramLabel = "COLUMN",
            description = "Where a call's crew will be when it is done, as after a tow. Default: destination.")
    @Nullable
    String requestDestination;

    @Option(
            names = "--up",
            paramLabel = "VALUE",
            split = ",",
            description =
                    "The directions that mean towards greater positions, such as N,northbound. Default: up, increasing and the like.")
    List<String> up = new ArrayList<>();

    @Option(names = "--down", paramLabel = "VALUE", split = ",", description = "Those that mean the other way.")
    List<String> down = new ArrayList<>();

    @Option(names = "--drop-duplicates", description = "Leave out each request's row that repeats another exactly.")
    boolean dropDuplicates;

    /** The column of real responses, in a simulation. */
    public @Nullable String observed;

    /** Whether the tables are for a simulation, in which a server's columns from and to are its shift. */
    public boolean simulated;

    @Mixin
    public RouteOptions route = new RouteOptions();

    @Option(
            names = "--latitude",
            paramLabel = "COLUMN",
            description = "With --route. Default: latitude, lat or the like.")
    @Nullable
    String latitude;

    @Option(
            names = "--longitude",
            paramLabel = "COLUMN",
            description = "With --route. Default: longitude, lon, lng or the like.")
    @Nullable
    String longitude;

    @Option(
            names = "--chainage",
            paramLabel = "KIND",
            description = "Where 12+34 leaves it open: thousandths (12.034), station (1234) or offset (46).")
    @Nullable
    Chainage chainage;

    @Option(
            names = "--time-numbers",
            paramLabel = "KIND",
            description =
                    "What a time that is a number means: plain, a spreadsheet's date serial, seconds or milliseconds since 1970, or hhmm. Default: what it looks like.")
    @Nullable
    TimeNumbers timeNumbers;

    @Option(names = "--decimal", paramLabel = "MARK", description = "point or comma, where the numbers leave it open.")
    @Nullable
    DecimalMark decimal;

    @Option(names = "--date-order", paramLabel = "ORDER", description = "dmy or mdy, where the dates leave it open.")
    @Nullable
    DateOrder dateOrder;

    @Option(names = "--time-zone", paramLabel = "ZONE", description = "For timestamps that name none. Default: UTC.")
    ZoneId zone = ZoneOffset.UTC;

    public boolean givesUp() {
        return giveUpAfter != null;
    }
}
