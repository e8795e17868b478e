package io.linematch.matcher.internal.model;

import io.linematch.matcher.internal.collect.PointSet;

/** The servers that have room in the matching, in order along the line. */
public final class FreeServers {
    private final Servers servers;
    private final PointSet free = new PointSet();

    public FreeServers(Servers servers, int[] serversByPosition) {
        this.servers = servers;
        for (int server : serversByPosition) {
            update(server);
        }
    }

    public void update(int server) {
        free.set(servers.position(server), server, servers.isFree(server));
    }

    public int nearest(long position) {
        return free.nearest(position);
    }

    /** Returns the set, located at a position. */
    public PointSet around(long position) {
        free.locate(position);
        return free;
    }

    public void selfCheck() {
        free.checkAgainst("the free servers", new FreeServers(servers, servers.rowsByPosition()).free);
    }
}
