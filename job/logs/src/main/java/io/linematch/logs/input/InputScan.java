package io.linematch.logs.input;

import static java.util.Objects.requireNonNullElse;

import io.linematch.events.Translation;
import io.linematch.matcher.Event;
import io.linematch.matcher.PositionType;
import io.linematch.matcher.RejectedEventException;
import io.linematch.matcher.Settings;
import io.linematch.matcher.settings.Resolution;
import io.linematch.matcher.text.Decimals;
import io.linematch.schemas.LineEvent;
import java.io.IOException;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/**
 * A first look at an input: how long it is, and which resolution keeps its digits.
 *
 * @param notes what the user must be told about that resolution
 * @param settings those that its events set, each once
 */
public record InputScan(long records, double resolution, List<String> notes, Set<Settings> settings) {
    private static final int MOST_SETTINGS = 1000;
    private static final int DEFAULT_DECIMALS = 6;
    private static final int MOST_DIGITS = 15;

    /** Looks at the positions of lines that set no resolution of their own. A given resolution is only checked. */
    public static InputScan of(Input input, @Nullable Double given) throws IOException {
        Positions positions = new Positions(given);
        input.read(positions);
        double resolution = given != null ? given : positions.fittingResolution();
        input.limitPositionsTo(resolution * Resolution.MAX_TICKS);
        List<String> notes = new ArrayList<>();
        if (given == null && Decimals.of(resolution).scale() != DEFAULT_DECIMALS) {
            notes.add("using resolution " + spell(resolution) + ", which fits the positions");
        }
        if (given != null
                ? positions.offGrid != null
                : positions.decimals > Decimals.of(resolution).scale()) {
            notes.add("positions such as " + spell(requireNonNullElse(positions.offGrid, positions.finest))
                    + " are rounded to resolution " + spell(resolution)
                    + (given != null
                            ? "; leave out --resolution to keep their digits"
                            : ", as a line holds " + MOST_DIGITS + " digits"));
        }
        return new InputScan(positions.records, resolution, notes, positions.settings);
    }

    public static String spell(double number) {
        return Decimals.of(number).toPlainString();
    }

    private static final class Positions implements Consumer<InputRecord> {
        private final @Nullable BigDecimal givenTick;
        private final Set<String> linesWithOwnResolution = new HashSet<>();
        final Set<Settings> settings = new LinkedHashSet<>();
        long records;
        int decimals;
        double finest;
        double largest;

        @Nullable
        Double offGrid;

        Positions(@Nullable Double given) {
            givenTick = given == null ? null : Decimals.of(given);
        }

        @Override
        public void accept(InputRecord record) {
            records++;
            LineEvent event = record.event();
            if (event == null) {
                return;
            }
            Event.Type type = Translation.typeOf(event);
            if ((type == Event.Type.OPEN || type == Event.Type.CONFIGURE) && settings.size() < MOST_SETTINGS) {
                try {
                    settings.add(Translation.toEvent(event).settings());
                } catch (RejectedEventException e) {
                    // Its line rejects it, and that is reported then.
                }
            }
            if (type == Event.Type.OPEN
                    && (event.getResolution() != null
                            || PositionType.TIMES.label().equals(event.getPositions()))) {
                linesWithOwnResolution.add(event.getLine());
            } else if (type == Event.Type.CLOSE) {
                linesWithOwnResolution.remove(event.getLine());
            } else if (event.getPosition() != null && !linesWithOwnResolution.contains(event.getLine())) {
                add(event.getPosition());
            }
        }

        private void add(double position) {
            if (!(Math.abs(position) <= Resolution.MAX_TICKS)) {
                return;
            }
            largest = Math.max(largest, Math.abs(position));
            if (givenTick != null) {
                if (offGrid == null
                        && Decimals.of(position).remainder(givenTick).signum() != 0) {
                    offGrid = position;
                }
                return;
            }
            double scale = Math.pow(10, decimals);
            if (decimals <= MOST_DIGITS
                    && Math.rint(position * scale) / scale != position
                    && Decimals.of(position).scale() > decimals) {
                decimals = Decimals.of(position).scale();
                finest = position;
            }
        }

        /**
         * The job's default if that fits, so that a file gives the same answer on a cluster. An outlier never costs the
         * other positions digits that the default would have kept: it is rejected instead.
         */
        double fittingResolution() {
            int wanted = Math.min(MOST_DIGITS, Math.max(decimals, DEFAULT_DECIMALS));
            while (wanted > Math.min(decimals, DEFAULT_DECIMALS)
                    && largest * Math.pow(10, wanted) > Resolution.MAX_TICKS) {
                wanted--;
            }
            return BigDecimal.ONE.movePointLeft(wanted).doubleValue();
        }
    }
}
