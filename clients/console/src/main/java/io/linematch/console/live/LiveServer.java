package io.linematch.console.live;

import static java.util.Objects.requireNonNullElse;

import io.linematch.matcher.output.CrewStatus;
import io.linematch.schemas.LineState;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A server as the state topic last had it. */
public record LiveServer(
        String id,
        double position,
        int region,
        int capacity,
        int load,
        boolean closed,
        @Nullable Crew crew) {
    /** What only a fleet's servers have. */
    public record Crew(
            String activity,
            @Nullable String direction,
            List<String> skills,
            @Nullable String call,
            @Nullable Double target,
            @Nullable Long eta,
            long heardAt) {}

    static LiveServer of(LineState state) {
        return new LiveServer(
                state.getServer(),
                state.getPosition(),
                state.getRegion(),
                state.getCapacity(),
                state.getLoad(),
                Boolean.TRUE.equals(state.getClosed()),
                state.getActivity() == null
                        ? null
                        : new Crew(
                                state.getActivity(),
                                state.getDirection(),
                                requireNonNullElse(state.getSkills(), List.of()),
                                state.getCall(),
                                state.getTarget(),
                                state.getEta(),
                                state.getHeardAt()));
    }

    boolean is(CrewStatus.Activity activity) {
        return crew != null && crew.activity.equals(activity.label());
    }

    boolean isInService() {
        return capacity > 0 && !closed && !is(CrewStatus.Activity.SILENT);
    }
}
