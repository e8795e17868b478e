package io.linematch.cli;

import io.linematch.analysis.result.Spelling;
import io.linematch.schemas.LineState;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.List;
import java.util.Locale;
import org.jspecify.annotations.Nullable;

/** Spells a fleet's crews and calls for {@code show}. Ages count up to a given time. */
record FleetStatus(@Nullable Long now) {
    private static final DateTimeFormatter TIME =
            DateTimeFormatter.ofPattern("HH:mm:ss'Z'", Locale.ROOT).withZone(ZoneOffset.UTC);

    String crew(LineState crew) {
        String target = crew.getTarget() == null ? "" : Spelling.amount(crew.getTarget());
        String doing = switch (crew.getActivity()) {
            case "go" -> "going to " + crew.getCall() + " at " + target;
            case "stand_by" -> "going to stand by at " + target;
            case "at_work" -> "at work on " + crew.getCall();
            default -> crew.getActivity();
        };
        return "  crew " + crew.getServer() + place(crew) + names(" with ", crew.getSkills()) + ": " + doing + eta(crew)
                + (crew.getHeardAt() == null
                        ? ""
                        : "; last heard of at " + time(crew.getHeardAt()) + since(", ", crew.getHeardAt(), " ago"));
    }

    String call(LineState call) {
        String doing = call.getPinned()
                ? "reached by " + call.getServer()
                : (call.getServer() == null
                                ? "waits"
                                : call.getServer() + " is coming" + (call.getHeld() == null ? "" : ", held"))
                        + eta(call)
                        + since("; has waited ", call.getCameAt(), "");
        return "  call " + call.getRequest() + place(call) + names(" for ", call.getNeeds())
                + (call.getQueuePriority() != 0 ? ", priority " + call.getQueuePriority() : "") + ": " + doing;
    }

    private static String place(LineState state) {
        return " at " + Spelling.amount(state.getPosition())
                + (state.getDirection() == null ? "" : " " + state.getDirection());
    }

    private static String names(String before, @Nullable List<String> names) {
        return names == null || names.isEmpty() ? "" : before + String.join(" and ", names);
    }

    private static String eta(LineState state) {
        return state.getEta() == null ? "" : ", eta " + time(state.getEta());
    }

    private static String time(long millis) {
        return TIME.format(Instant.ofEpochMilli(millis));
    }

    private String since(String before, @Nullable Long time, String after) {
        return now == null || time == null
                ? ""
                : before + Spelling.duration((double) Math.max(0, now - time) / 1000) + after;
    }
}
