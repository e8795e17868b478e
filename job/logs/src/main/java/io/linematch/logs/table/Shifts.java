package io.linematch.logs.table;

import static java.util.Objects.requireNonNullElse;

import io.linematch.events.UserError;
import java.math.BigDecimal;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Lays servers' shifts that are only times of day over the requests' times. */
final class Shifts {
    /** Thirty years: one stray date must not make shifts by the million. */
    private static final int MOST_DAYS = 11_000;

    private Shifts() {}

    /** Where the requests have no dates, a night shift also covers the small hours of the one day, if anyone comes then. */
    static List<TableRows.Stay> onOneDay(List<TableRows.Stay> shifts, BigDecimal firstRequest) {
        List<TableRows.Stay> all = new ArrayList<>(shifts);
        for (TableRows.Stay shift : shifts) {
            BigDecimal start = shift.span().start();
            BigDecimal end = shift.span().end();
            if (start != null
                    && end != null
                    && start.compareTo(Times.DAY) < 0
                    && end.subtract(Times.DAY).compareTo(firstRequest) > 0) {
                all.add(during(shift, null, end.subtract(Times.DAY)));
            }
        }
        return all;
    }

    /** Where the requests have dates, each shift is worked every day from the first to the last, and some days more for those who are left. */
    static List<TableRows.Stay> everyDay(
            List<TableRows.Stay> shifts, BigDecimal first, BigDecimal last, int moreDays, ZoneId zone) {
        LocalDate firstDay = dayOf(first, zone).minusDays(1);
        LocalDate lastDay = dayOf(last, zone);
        if (ChronoUnit.DAYS.between(firstDay, lastDay) > MOST_DAYS) {
            throw new UserError("the requests run from " + firstDay.plusDays(1) + " to " + lastDay
                    + ", too long for daily shifts; look for a wrong date");
        }
        List<TableRows.Stay> all = new ArrayList<>();
        for (TableRows.Stay shift : shifts) {
            if (shift.span().start() == null && shift.span().end() == null) {
                all.add(shift);
                continue;
            }
            firstDay.datesUntil(lastDay.plusDays(1L + moreDays)).forEach(day -> {
                BigDecimal end = on(day, requireNonNullElse(shift.span().end(), Times.DAY), zone);
                if (end.compareTo(first) > 0) {
                    all.add(during(
                            shift, on(day, requireNonNullElse(shift.span().start(), BigDecimal.ZERO), zone), end));
                }
            });
        }
        return all;
    }

    private static TableRows.Stay during(TableRows.Stay shift, @Nullable BigDecimal start, BigDecimal end) {
        return new TableRows.Stay(shift.row(), shift.line(), shift.arrival(), new Times.Span(start, end));
    }

    private static LocalDate dayOf(BigDecimal seconds, ZoneId zone) {
        return LocalDate.ofInstant(Instant.ofEpochSecond(seconds.longValue()), zone);
    }

    private static BigDecimal on(LocalDate day, BigDecimal sinceMidnight, ZoneId zone) {
        return TimeStyle.seconds(
                day.atStartOfDay().plus(TimeStyle.duration(sinceMidnight)).atZone(zone));
    }
}
