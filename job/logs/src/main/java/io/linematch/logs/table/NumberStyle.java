package io.linematch.logs.table;

import io.linematch.events.UserError;
import java.math.BigDecimal;
import java.util.List;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** How a table spells its numbers: with a decimal point or a decimal comma, and perhaps thousands set apart. */
final class NumberStyle {
    private static final int LONGEST = 100;
    private static final String DIGITS =
            "[+-]?(?:\\d+|[1-9]\\d{0,2}(?:[%2$s'’\\p{Z}]\\d{3})+|(?=%1$s\\d))(?:%1$s\\d*)?(?:[eE][+-]?\\d{1,3})?";
    private static final Pattern WITH_POINT = Pattern.compile(DIGITS.formatted("\\.", ","));
    private static final Pattern WITH_COMMA = Pattern.compile(DIGITS.formatted(",", "."));
    private static final Pattern NOT_DIGITS_OR_POINT = Pattern.compile("[,'’\\p{Z}]");
    private static final Pattern NOT_DIGITS_OR_COMMA = Pattern.compile("[.'’\\p{Z}]");

    private final boolean comma;
    /** The table uses both styles, so a number that can be read in either is not safe in any. */
    private final boolean mixed;

    private NumberStyle(boolean comma, boolean mixed) {
        this.comma = comma;
        this.mixed = mixed;
    }

    /** Finds the style from the cells that can be read in one way only, or else from the delimiter. */
    static NumberStyle of(Sheet sheet, List<Column> columns, TableOptions.@Nullable DecimalMark given) {
        if (given != null) {
            return new NumberStyle(given == TableOptions.DecimalMark.COMMA, false);
        }
        int points = 0;
        int commas = 0;
        String doubt = null;
        boolean semicolons = sheet.delimiter == ';';
        for (Sheet.Row row : sheet.rows) {
            for (Column column : columns) {
                String cell = Positions.unlabelled(plainMinus(column.cell(row)));
                if (cell.indexOf('.') < 0 && cell.indexOf(',') < 0) {
                    continue;
                }
                boolean asPoint = fits(WITH_POINT, cell);
                boolean asComma = fits(WITH_COMMA, cell);
                points += asPoint && !asComma ? 1 : 0;
                commas += asComma && !asPoint ? 1 : 0;
                if (doubt == null && asPoint && asComma && cell.contains(semicolons ? "." : ",")) {
                    doubt = sheet.where(row) + ": '" + cell + "'";
                }
            }
        }
        if (points + commas == 0 && doubt != null) {
            throw new UserError(
                    doubt + " may have decimals or thousands; settle it with --decimal point or --decimal comma");
        }
        return new NumberStyle(points == commas ? semicolons : commas > points, points > 0 && commas > 0);
    }

    /** Returns the cell's number, or null if it is none. */
    @Nullable
    BigDecimal parse(String text) {
        String cell = plainMinus(text);
        if (!comma && isPlain(cell)) {
            return new BigDecimal(cell);
        }
        if (!fits(comma ? WITH_COMMA : WITH_POINT, cell) || (mixed && cell.contains(comma ? "." : ","))) {
            return null;
        }
        return new BigDecimal((comma ? NOT_DIGITS_OR_COMMA : NOT_DIGITS_OR_POINT)
                .matcher(cell)
                .replaceAll("")
                .replace(',', '.'));
    }

    String example() {
        return comma ? "12,5" : "12.5";
    }

    /** Most cells are digits with at most one point between them, which needs no pattern. */
    private static boolean isPlain(String cell) {
        int point = cell.indexOf('.');
        boolean plain = point != 0 && point < cell.length() - 1 && cell.length() <= LONGEST;
        for (int i = 0; plain && i < cell.length(); i++) {
            plain = i == point || (cell.charAt(i) >= '0' && cell.charAt(i) <= '9');
        }
        return plain;
    }

    private static boolean fits(Pattern style, String cell) {
        return cell.length() <= LONGEST && style.matcher(cell).matches();
    }

    private static String plainMinus(String cell) {
        return cell.replace('−', '-');
    }
}
