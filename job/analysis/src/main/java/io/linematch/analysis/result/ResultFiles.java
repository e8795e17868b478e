package io.linematch.analysis.result;

import io.linematch.events.route.Routes;
import io.linematch.logs.input.Units;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.Codec;
import io.linematch.schemas.Order;
import io.linematch.schemas.Rejection;
import io.linematch.schemas.WireFormat;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a run's events, rejections and tables. */
public final class ResultFiles implements Outcomes, LineView.Reader, Closeable {
    public static final String EVENTS = "events.jsonl";
    public static final String ORDERS = "orders.jsonl";

    private static final String REJECTED = "rejected.jsonl";
    private static final String ASSIGNMENTS = "assignments.csv";
    private static final String RELEASED = "released.csv";
    private static final int BUFFER = 1 << 16;

    private final Codec<Assignment> assignmentCodec = Codec.assignments();
    private final Codec<Rejection> rejectionCodec = Codec.rejections();
    private final OutputStream events;
    private final OutputStream rejected;
    private final RequestTable standing;
    private final RequestTable released;

    private final Codec<Order> orderCodec = Codec.orders();
    private final OutputStream orders;
    private final Routes routes;

    public ResultFiles(Path folder, Units units, Routes routes) throws IOException {
        this.routes = routes;
        orders = new BufferedOutputStream(Files.newOutputStream(folder.resolve(ORDERS)), BUFFER);
        events = new BufferedOutputStream(Files.newOutputStream(folder.resolve(EVENTS)), BUFFER);
        rejected = new BufferedOutputStream(Files.newOutputStream(folder.resolve(REJECTED)), BUFFER);
        standing = new RequestTable(folder.resolve(ASSIGNMENTS), units);
        released = new RequestTable(folder.resolve(RELEASED), units);
    }

    /** Returns the files that a run writes in a folder. */
    public static List<Path> in(Path folder) {
        return Stream.of(EVENTS, ORDERS, REJECTED, ASSIGNMENTS, RELEASED, SummaryFile.NAME)
                .map(folder::resolve)
                .toList();
    }

    @Override
    public void handled(Outcome outcome) {
        for (Order order : outcome.orders()) {
            writeLine(orders, orderCodec.encode(routes.withCoordinates(order), WireFormat.JSON));
        }
        for (Assignment change : outcome.changes()) {
            writeLine(events, assignmentCodec.encode(change, WireFormat.JSON));
        }
    }

    @Override
    public void rejected(Rejection rejection) {
        writeLine(rejected, rejectionCodec.encode(rejection, WireFormat.JSON));
    }

    @Override
    public void requestChanged(
            LineView view, LineView.Request request, LineView.Update update, @Nullable String reason) {
        if (update == LineView.Update.RELEASED) {
            released.write(view.line, request, "released");
        }
    }

    @Override
    public void ended(LineView view, boolean closed) {
        for (LineView.Request request : view.requests.values()) {
            standing.write(view.line, request, closed ? "closed" : request.server == null ? "waiting" : "assigned");
        }
    }

    private static void writeLine(OutputStream out, byte[] json) {
        try {
            out.write(json);
            out.write('\n');
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    @Override
    public void close() throws IOException {
        try (events;
                orders;
                rejected;
                standing;
                released) {
            events.flush();
        }
    }
}
