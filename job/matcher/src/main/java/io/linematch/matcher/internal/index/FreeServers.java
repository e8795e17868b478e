package io.linematch.matcher.internal.index;

import io.linematch.matcher.internal.model.Servers;

/** The servers that have room in the matching, in order along the line. */
public final class FreeServers {
    private final Servers servers;
    private final ServerSet free;

    public FreeServers(LineIndex index, Servers servers, int[] serversByPosition) {
        free = new ServerSet(index, ServerSet.Kind.FREE);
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
    public ServerSet around(long position) {
        free.locate(position);
        return free;
    }

    public void selfCheck() {
        free.checkAgainst("the free servers", new FreeServers(new LineIndex(), servers, servers.rowsByPosition()).free);
    }
}
