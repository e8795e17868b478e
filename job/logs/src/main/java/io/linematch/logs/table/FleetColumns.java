package io.linematch.logs.table;

import io.linematch.events.UserError;
import io.linematch.logs.input.Spellings;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.LineEvent;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Reads the columns that only a fleet has a use for. A cell that does not fit is noted in its event and rejects nothing
 * here, since under another policy the column may mean something else.
 */
final class FleetColumns {
    private static final Set<String> UP = Set.of("up", "increasing", "ascending", "+", "+1");
    private static final Set<String> DOWN = Set.of("down", "decreasing", "descending", "-1");
    private static final Set<String> EITHER = Set.of("both", "either", "unknown");
    private static final Pattern SEPARATOR = Pattern.compile("[;,|]");

    /** Names that look alike must match, whichever kind of space a spreadsheet has put in them. */
    private static final Pattern SPACES = Pattern.compile("[\\s\\p{Z}]+");

    private final Cells cells;
    private final TableOptions options;
    private final boolean servers;
    private final Spellings skills;
    private final Column direction;
    private final Column names;
    private final Column destination;

    FleetColumns(Cells cells, Columns others, TableOptions options, boolean servers, Spellings skills) {
        this.skills = skills;
        this.cells = cells;
        this.options = options;
        this.servers = servers;

        direction = servers
                ? usual(options.serverDirection, "--server-direction", "direction", others)
                : usual(options.requestDirection, "--request-direction", "direction", others);
        names = servers
                ? usual(options.serverSkills, "--server-skills", "skills", others)
                : usual(options.requestNeeds, "--request-needs", "needs", others);
        destination = servers
                ? Column.NONE
                : usual(options.requestDestination, "--request-destination", "destination", others);
        options.up.stream()
                .filter(value -> lists(options.down, value))
                .findFirst()
                .ifPresent(value -> {
                    throw new UserError(
                            "--up and --down both have " + Messages.quote(value) + "; give it to one of them");
                });
    }

    /** A column that already holds something else, such as the line, is not taken by its name alone. */
    private Column usual(@Nullable String given, String flag, String name, Columns others) {
        if (given == null && cells.sheet.count(name) != 1) {
            return Column.NONE;
        }
        Column column = cells.sheet.column(given, flag, name);
        return given == null && others.uses(column) ? Column.NONE : column;
    }

    boolean uses(int place) {
        return direction.includes(place) || names.includes(place) || destination.includes(place);
    }

    void addTo(LineEvent event, Sheet.Row row, Positions positions) {
        List<String> faults = new ArrayList<>(0);
        if (!direction.isMissingIn(row)) {
            String cell = direction.cell(row);
            String word = cell.toLowerCase(Locale.ROOT);
            event.setDirection(
                    lists(options.up, cell)
                            ? "up"
                            : lists(options.down, cell)
                                    ? "down"
                                    : UP.contains(word) ? "up" : DOWN.contains(word) ? "down" : null);
            if (event.getDirection() == null && !EITHER.contains(word)) {
                faults.add(
                        "direction " + Messages.quote(cell)
                                + " is not understood; list the values that mean each direction with --up and --down, where up is towards greater positions");
            }
        }
        if (!names.isMissingIn(row)) {
            List<String> list = SEPARATOR
                    .splitAsStream(SPACES.matcher(names.cell(row)).replaceAll(" "))
                    .map(String::strip)
                    .filter(name -> !name.isEmpty())
                    .map(skills::firstOf)
                    .toList();
            event.setSkills(servers ? list : null);
            event.setNeeds(servers ? null : list);
        }
        if (!destination.isMissingIn(row)) {
            try {
                event.setDestination(positions.in(row, destination));
            } catch (RejectedEventException | UserError e) {
                faults.add(
                        "destination " + Messages.quote(destination.cell(row))
                                + " is not a position; write it like the others, or name another column with --request-destination");
            }
        }
        event.setUnreadable(faults.isEmpty() ? null : faults);
    }

    private static boolean lists(List<String> values, String cell) {
        return values.stream().anyMatch(value -> value.strip().equalsIgnoreCase(cell));
    }
}
