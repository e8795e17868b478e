package io.linematch.pipeline.match;

import io.linematch.events.Translation;
import io.linematch.matcher.Inspection;
import io.linematch.matcher.Placement;
import io.linematch.matcher.ServerStatus;
import io.linematch.matcher.output.CallStatus;
import io.linematch.matcher.output.CrewStatus;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Setting;
import io.linematch.matcher.spi.Region;
import io.linematch.matcher.spi.RegionView;
import io.linematch.pipeline.records.StateUpdate;
import io.linematch.schemas.LineState;
import io.linematch.schemas.internal.SchemaVersions;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.Predicate;
import org.apache.avro.Schema;
import org.jspecify.annotations.Nullable;

/**
 * Makes the state topic's records for one region.
 *
 * <p>An id may leave one region and come to another between two checkpoints. So tombstones are written by the line, which knows
 * where every id is; each key then has one writer in a checkpoint.
 */
final class StateUpdates {
    private static final Schema OLDEST =
            SchemaVersions.of(LineState.getClassSchema()).get(0);

    private final String line;
    private final Region region;
    private final Consumer<StateUpdate> out;

    StateUpdates(String line, Region region, Consumer<StateUpdate> out) {
        this.line = line;
        this.region = region;
        this.out = out;
    }

    /** Writes those of some requests that are in the region, and tombstones for those of which that falls to the caller. */
    void writeRequests(Set<String> ids, Predicate<String> hasLeft) {
        RegionView view = region.view();
        for (String id : ids) {
            Placement request = view.request(id);
            if (request != null || hasLeft.test(id)) {
                write(StateUpdate.Kind.REQUEST, id, request == null ? null : requestState(request));
            }
        }
    }

    /** If servers are not wanted, as on a line that is no longer a fleet's, all of them get tombstones. */
    void writeServers(Set<String> ids, Predicate<String> hasLeft, boolean wanted) {
        RegionView view = region.view();
        for (String id : ids) {
            ServerStatus server = view.server(id);
            if (server != null || hasLeft.test(id)) {
                write(StateUpdate.Kind.SERVER, id, server == null || !wanted ? null : serverState(server));
            }
        }
    }

    /** It comes last, since it says up to which {@code seq} the topic is complete. */
    void writeRegion(boolean open) {
        write(StateUpdate.Kind.REGION, null, open ? regionState() : null);
    }

    private void write(StateUpdate.Kind kind, @Nullable String id, @Nullable LineState value) {
        Inspection.HandOver last = kind == StateUpdate.Kind.REGION && value != null ? region.handOver() : null;
        out.accept(new StateUpdate(
                line,
                region.index(),
                kind,
                id,
                value,
                last == null
                        ? null
                        : last.from().label() + (last.step() == null ? "" : " " + last.step() + " " + last.reason())));
    }

    private LineState serverState(ServerStatus server) {
        LineState state = start(StateUpdate.Kind.SERVER);
        state.setServer(server.server());
        state.setPosition(server.position());
        state.setCapacity(server.capacity());
        state.setLoad(server.load());
        state.setClosed(server.isClosed() ? true : null);
        CrewStatus crew = region.view().crew(server.server());
        if (crew != null) {
            state.setActivity(crew.activity().label());
            state.setDirection(Translation.labelOf(crew.direction()));
            state.setSkills(crew.skills());
            state.setCall(crew.call());
            state.setTarget(crew.target());
            state.setEta(crew.eta());
            state.setHeardAt(crew.heardAt());
        }
        return state;
    }

    private LineState requestState(Placement request) {
        LineState state = start(StateUpdate.Kind.REQUEST);
        state.setRequest(request.request());
        state.setPosition(request.position());
        state.setServer(request.server());
        state.setDistance(request.distance());
        state.setServerPosition(request.serverPosition());
        state.setPinned(request.pinned());
        state.setQueuePriority(request.queuePriority());
        CallStatus call = region.view().call(request.request());
        if (call != null) {
            state.setDirection(Translation.labelOf(call.direction()));
            state.setNeeds(call.needs());
            state.setCameAt(call.cameAt());
            state.setEta(call.eta());
            state.setHeld(call.held() ? true : null);
        }
        return state;
    }

    private LineState regionState() {
        LineSettings settings = region.settings();
        LineState state = start(StateUpdate.Kind.REGION);
        state.setSeq(region.seq());
        for (Setting<?> setting : Setting.ALL) {
            // A later setting is left out while it is the default, so that consumers built with 1.1 can read the
            // record.
            if (setting != Setting.REGIONS && (settings.uses(setting) || OLDEST.getField(setting.name()) != null)) {
                state.put(setting.name(), settings.plain(setting));
            }
        }
        state.setPolicy(region.policyInForce().label());
        state.setMaxMoves(settings.uses(Setting.MAX_MOVES) ? settings.get(Setting.MAX_MOVES) : null);
        state.setServers(region.view().serverCount());
        state.setRequests(region.view().requestCount());
        state.setWaiting(region.waiting());
        state.setTime(settings.isFleet() || (settings.kind().slots() && region.clock() != 0) ? region.clock() : null);
        state.setCost(region.cost());
        state.setOptimum(region.optimum());
        state.setNotice(region.isOverBound() ? "over_bound" : null);
        return state;
    }

    private LineState start(StateUpdate.Kind kind) {
        LineState state = new LineState();
        state.setType(kind.label());
        state.setLine(line);
        state.setRegion(region.index());
        state.setGeneration(region.generation());
        return state;
    }
}
