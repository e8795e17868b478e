package io.linematch.schemas;

import static java.util.Objects.requireNonNull;

import io.linematch.schemas.internal.steps.StepFinder;
import io.linematch.schemas.internal.steps.StepFinder.Life;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;

/**
 * The matching as a consumer of the assignments topic knows it. Applies whole steps, ignores repeats and reports gaps.
 * Not safe for use by several threads.
 */
public final class AssignmentView {

    /** "LMV", for a linematch view, and the format's version. */
    private static final int SAVED_FORMAT = 0x4C4D5601;

    /** Events are missing: the view was not started at a line's beginning, or records were lost. */
    public static final class GapException extends IllegalStateException {
        private static final long serialVersionUID = 1;

        private GapException(Assignment event, long due) {
            super("gap in line '" + event.getLine() + "', region " + event.getRegion() + ": seq " + event.getSeq()
                    + " came where " + due + " was due");
        }
    }

    /** For each life of a region, its requests' servers. */
    private final StepFinder<Map<String, String>> steps = new StepFinder<>(() -> new HashMap<>(0));

    /**
     * Takes the next event, with the number in its {@linkplain HeaderNames#GENERATION generation header}. Returns the step
     * that it completes, now applied; or nothing, for a repeat or while a step is still incomplete. A later generation
     * replaces the region's earlier one, closed or not, and the events of an earlier one are repeats.
     *
     * @throws GapException if events before this one are missing; the view is then unchanged
     */
    public List<Assignment> accept(Assignment event, long generation) {
        long due = steps.due(event, generation);
        if (event.getSeq() > due) {
            throw new GapException(event, due);
        }
        List<Assignment> step = event.getSeq() < due ? List.of() : steps.take(event, generation);
        for (Assignment change : step) {
            Map<String, String> servers = requireNonNull(steps.find(event.getLine(), event.getRegion())).kept;
            if (change.getRequest() != null) {
                servers.compute(change.getRequest(), (request, old) -> change.getServer());
            }
        }
        return step;
    }

    /** The same for an event that has no generation. A replay of a line that has closed then looks like a new life. */
    public List<Assignment> accept(Assignment event) {
        return accept(event, StepFinder.UNKNOWN_GENERATION);
    }

    /**
     * Starts from the present values of the state topic: the last for each key, less the tombstones. Assignments up to each
     * region's {@code seq} are then repeats. A region of which the view already knows more is left as it is.
     */
    public void seed(Collection<LineState> states) {
        Set<Life<Map<String, String>>> seeded = new HashSet<>();
        for (LineState state : states) {
            Life<Map<String, String>> known = steps.find(state.getLine(), state.getRegion());
            if (state.getSeq() != null
                    && (known == null
                            || known.generation < state.getGeneration()
                            || (known.generation == state.getGeneration() && known.seq < state.getSeq()))) {
                seeded.add(steps.start(state.getLine(), state.getRegion(), state.getGeneration(), state.getSeq()));
            }
        }
        for (LineState state : states) {
            Life<Map<String, String>> life = steps.find(state.getLine(), state.getRegion());
            if (life != null
                    && seeded.contains(life)
                    && state.getRequest() != null
                    && state.getServer() != null
                    && state.getGeneration() == life.generation) {
                life.kept.put(state.getRequest(), state.getServer());
            }
        }
    }

    /** Returns a request's server; nothing if it waits or is not there. */
    public Optional<String> serverOf(String line, String request) {
        return latestLives(line)
                .map(life -> life.kept.get(request))
                .filter(Objects::nonNull)
                .findFirst();
    }

    /** Returns a copy of a line's matching, from request to server. */
    public Map<String, String> matching(String line) {
        Map<String, String> all = new HashMap<>();
        latestLives(line).forEach(life -> all.putAll(life.kept));
        return all;
    }

    /** Writes the whole view, incomplete steps included, and leaves the stream open. Store it with the consumer's offsets. */
    public void save(OutputStream stream) throws IOException {
        Codec<Assignment> codec = Codec.assignments();
        DataOutputStream out = new DataOutputStream(new BufferedOutputStream(stream));
        List<Life<Map<String, String>>> lives = steps.all();
        out.writeInt(SAVED_FORMAT);
        out.writeInt(lives.size());
        for (Life<Map<String, String>> life : lives) {
            out.writeUTF(life.line);
            out.writeInt(life.region);
            out.writeLong(life.generation);
            out.writeLong(life.seq);
            out.writeBoolean(life.closed);
            out.writeInt(life.kept.size());
            for (Map.Entry<String, String> edge : life.kept.entrySet()) {
                out.writeUTF(edge.getKey());
                out.writeUTF(edge.getValue());
            }
            out.writeInt(life.pending.size());
            for (Assignment event : life.pending) {
                byte[] bytes = codec.encode(event, WireFormat.AVRO);
                out.writeInt(bytes.length);
                out.write(bytes);
            }
        }
        out.flush();
    }

    /**
     * Reads back what {@link #save} wrote, and no further.
     *
     * @throws IOException also if the bytes are not a whole saved view
     */
    public static AssignmentView restore(InputStream stream) throws IOException {
        DataInputStream in = new DataInputStream(stream);
        Codec<Assignment> codec = Codec.assignments();
        AssignmentView view = new AssignmentView();
        try {
            if (in.readInt() != SAVED_FORMAT) {
                throw new IOException("this is not a view that this release or an earlier one saved");
            }
            for (int regions = in.readInt(); regions > 0; regions--) {
                Life<Map<String, String>> life =
                        view.steps.start(in.readUTF(), in.readInt(), in.readLong(), in.readLong());
                if (in.readBoolean()) {
                    view.steps.close(life);
                }
                for (int edges = in.readInt(); edges > 0; edges--) {
                    life.kept.put(in.readUTF(), in.readUTF());
                }
                for (int events = in.readInt(); events > 0; events--) {
                    life.pending.add(codec.decode(in.readNBytes(in.readInt())));
                }
            }
        } catch (EOFException | IllegalArgumentException e) {
            throw new IOException("the saved view is cut short or damaged", e);
        }
        return view;
    }

    /** Regions travel on different partitions, so some may still be in the line's previous life. */
    private Stream<Life<Map<String, String>>> latestLives(String line) {
        long latest = steps.latestGeneration(line);
        return steps.livesOf(line).stream()
                .filter(life -> life.generation == latest || life.generation == StepFinder.UNKNOWN_GENERATION);
    }
}
