package io.linematch.console.live;

import io.linematch.schemas.LineState;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** Says why a line's requests wait, from who is where. The caller holds the line's monitor. */
public final class Waiting {
    private final Set<List<String>> skills = new HashSet<>();
    private final Set<List<String>> freeSkills = new HashSet<>();
    private final Set<Integer> staffedRegions = new HashSet<>();
    private final Set<Integer> freeRegions = new HashSet<>();
    private final LiveLine line;

    public Waiting(LiveLine line) {
        this.line = line;
        for (LiveServer server : line.waiting() == 0 ? List.<LiveServer>of() : line.servers.values()) {
            List<String> own = server.crew() == null ? List.of() : server.crew().skills();
            skills.add(own);
            if (server.isInService()) {
                staffedRegions.add(server.region());
            }
            if (server.isInService() && server.load() < server.capacity()) {
                freeRegions.add(server.region());
                freeSkills.add(own);
            }
        }
    }

    /** Returns the reason as the output spells it. */
    public String why(LiveRequest request) {
        LineState region = line.regions.get(request.region());
        // A job without --state-servers counts its servers, but does not list them.
        boolean unlisted = line.servers.isEmpty() && region != null && region.getServers() > 0;
        if (!staffedRegions.contains(request.region()) && !unlisted) {
            return "no_servers";
        }
        LiveRequest.Call call = request.call();
        if (call == null) {
            return freeRegions.contains(request.region()) ? "out_of_reach" : "all_busy";
        }
        if (skills.stream().noneMatch(own -> own.containsAll(call.needs()))) {
            return "no_skill";
        }
        return freeSkills.stream().noneMatch(own -> own.containsAll(call.needs()))
                ? "all_busy"
                : call.eta() != null ? "crew_due" : "out_of_reach";
    }
}
