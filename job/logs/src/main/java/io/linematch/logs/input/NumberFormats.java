package io.linematch.logs.input;

import java.math.BigDecimal;
import java.math.MathContext;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Spells a workbook's number as what its format shows it to be, with all its digits. */
final class NumberFormats {
    private static final int DAYS_TO_1904 = 1462;

    /** What a format holds beside its codes: quoted text, escapes, and colours or locales in brackets. */
    private static final Pattern NOT_CODES = Pattern.compile("\"[^\"]*\"|[\\\\_*].|\\[(?![hms]+])[^]]*]|general");

    /** Digits with a plus or a colon among them, as for chainage or for 0850 shown as 08:50. */
    private static final Pattern SPLIT = Pattern.compile("[#0] ?([+:]) ?([#0]+)");

    /** Spreadsheets keep 15 digits; any more are noise from binary. */
    private static final MathContext DIGITS = new MathContext(15);

    private NumberFormats() {}

    static String spell(double value, String format, boolean from1904) {
        String codes = NOT_CODES.matcher(format.toLowerCase(Locale.ROOT)).replaceAll("");
        boolean hasClock = codes.contains("h") || codes.contains("s");
        boolean hasDate = codes.contains("d") || codes.contains("y") || (codes.contains("mmm") && !hasClock);
        if (Serials.isInRange(value) && (hasDate || (hasClock && value > 366 && !codes.contains("[")))) {
            LocalDateTime time = Serials.timeOf(value + (from1904 ? DAYS_TO_1904 : 0));
            return hasClock || value != Math.rint(value)
                    ? time.toString()
                    : time.toLocalDate().toString();
        }
        if (Serials.isInRange(value) && hasClock) {
            return Axis.TIME_OF_DAY.spell((double) Serials.roundedMillis(value) / 1000, ZoneOffset.UTC);
        }
        BigDecimal number = new BigDecimal(value, DIGITS).stripTrailingZeros();
        Matcher split = SPLIT.matcher(format.replaceAll("[\"\\\\]", ""));
        if (split.find()) {
            int digits = split.group(2).length();
            BigDecimal[] parts = number.abs().divideAndRemainder(BigDecimal.ONE.movePointRight(digits));
            return (value < 0 ? "-" : "") + parts[0].toBigInteger() + split.group(1) + padded(parts[1], digits);
        }
        return value >= 0 && format.matches("00+") ? padded(number, format.length()) : number.toPlainString();
    }

    private static String padded(BigDecimal number, int wholeDigits) {
        return "0"
                        .repeat(Math.max(
                                0,
                                wholeDigits - number.toBigInteger().toString().length()))
                + number.stripTrailingZeros().toPlainString();
    }
}
