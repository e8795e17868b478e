package io.linematch.matcher.command;

import io.linematch.matcher.Event;
import io.linematch.matcher.settings.LineSettings;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** An event that its line has accepted, on its way to a region. Positions are in ticks. */
public sealed interface Command {
    /** Does something for each kind of command. A new kind adds a method, so the compiler finds all that must learn it. */
    interface Handler {
        void open(Open command);

        void configure(Configure command);

        void addServer(AddServer command);

        void updateServer(UpdateServer command);

        void retire(Retire command);

        void addRequest(AddRequest command);

        void updateRequest(UpdateRequest command);

        void leaving(Leaving command);

        void release(Release command);

        void pin(Pin command);

        void unpin(Unpin command);

        void decline(Decline command);

        void assign(Assign command);

        void closeSlots(CloseSlots command);

        void tick(Tick command);

        void close(Close command);
    }

    long step();

    /** Returns the line's clock, in epoch milliseconds; 0 if it has seen no time. */
    long time();

    /** Returns the type of event that this stands for. */
    Event.Type type();

    void passTo(Handler handler);

    /** Names it as the cause of a hand-over. */
    default String label() {
        return type().label();
    }

    /** The line opens: by an {@code open} that was sent, or else by its first event. */
    record Open(long step, long time, long generation, LineSettings settings, boolean sent) implements Command {
        @Override
        public Event.Type type() {
            return Event.Type.OPEN;
        }

        @Override
        public void passTo(Handler handler) {
            handler.open(this);
        }
    }

    /** New settings. Their policy takes over only if {@code setsPolicy}. */
    record Configure(long step, long time, LineSettings settings, boolean setsPolicy) implements Command {
        @Override
        public Event.Type type() {
            return Event.Type.CONFIGURE;
        }

        @Override
        public void passTo(Handler handler) {
            handler.configure(this);
        }
    }

    /** A server comes. */
    record AddServer(long step, long time, String id, long position, int capacity, Details details) implements Command {
        @Override
        public Event.Type type() {
            return Event.Type.SERVER;
        }

        @Override
        public void passTo(Handler handler) {
            handler.addServer(this);
        }
    }

    /** A server changes. */
    record UpdateServer(long step, long time, String id, long position, int capacity, Details details)
            implements Command {
        @Override
        public Event.Type type() {
            return Event.Type.UPDATE_SERVER;
        }

        @Override
        public void passTo(Handler handler) {
            handler.updateServer(this);
        }
    }

    /** A server leaves. If it is a slot that has {@code served} its requests, they leave with it. */
    record Retire(long step, long time, String id, boolean served) implements Command {
        @Override
        public Event.Type type() {
            return Event.Type.RETIRE;
        }

        @Override
        public void passTo(Handler handler) {
            handler.retire(this);
        }
    }

    /** A request arrives at a time. Its id may be present if it is that of one which the line could not see give up. */
    record AddRequest(
            long step,
            long time,
            String id,
            long position,
            int priority,
            long arrivalTime,
            boolean mayBePresent,
            Details details)
            implements Command {
        @Override
        public Event.Type type() {
            return Event.Type.REQUEST;
        }

        @Override
        public void passTo(Handler handler) {
            handler.addRequest(this);
        }
    }

    /** A request changes. What is null stays as it is. */
    record UpdateRequest(
            long step,
            long time,
            String id,
            @Nullable Long position,
            @Nullable Integer priority,
            Details details) implements Command {
        @Override
        public Event.Type type() {
            return Event.Type.UPDATE_REQUEST;
        }

        @Override
        public void passTo(Handler handler) {
            handler.updateRequest(this);
        }
    }

    /** A request is about to be released, and must get no server meanwhile. This takes no step, and has that of the last. */
    record Leaving(long step, long time, String id, boolean onlyIfWaiting) implements Command {
        @Override
        public Event.Type type() {
            return Event.Type.RELEASE;
        }

        @Override
        public void passTo(Handler handler) {
            handler.leaving(this);
        }
    }

    /** A request leaves. */
    record Release(long step, long time, String id, Cause cause) implements Command {
        /** Why. A request gives up only if it is {@link Leaving} and waits. */
        public enum Cause {
            EVENT,
            EXPIRED,
            GAVE_UP
        }

        @Override
        public Event.Type type() {
            return Event.Type.RELEASE;
        }

        @Override
        public void passTo(Handler handler) {
            handler.release(this);
        }
    }

    /** A request is pinned to a server, or else where it is. */
    record Pin(
            long step,
            long time,
            String id,
            @Nullable String server,
            @Nullable Delivery delivery,
            Details details) implements Command {
        /**
         * Lets a region above 0 ignore a redelivery, since only it knows whether it accepted the pin.
         *
         * @param again whether the line has seen this {@code dedupeId} before
         */
        public record Delivery(String dedupeId, int window, boolean again) {}

        @Override
        public Event.Type type() {
            return Event.Type.PIN;
        }

        @Override
        public void passTo(Handler handler) {
            handler.pin(this);
        }
    }

    /** A request may move again. */
    record Unpin(long step, long time, String id) implements Command {
        @Override
        public Event.Type type() {
            return Event.Type.UNPIN;
        }

        @Override
        public void passTo(Handler handler) {
            handler.unpin(this);
        }
    }

    /** A fleet's crew will not take a call. */
    record Decline(long step, long time, String id, String by) implements Command {
        @Override
        public Event.Type type() {
            return Event.Type.DECLINE;
        }

        @Override
        public void passTo(Handler handler) {
            handler.decline(this);
        }
    }

    /** A fleet's call goes to the dispatcher's choice of crew. */
    record Assign(long step, long time, String id, String to) implements Command {
        @Override
        public Event.Type type() {
            return Event.Type.ASSIGN;
        }

        @Override
        public void passTo(Handler handler) {
            handler.assign(this);
        }
    }

    /** The time of some slots of one region has come. They close in one step, so that nobody moves between them. */
    record CloseSlots(long step, long time, List<String> ids) implements Command {
        @Override
        public Event.Type type() {
            return Event.Type.UPDATE_SERVER;
        }

        @Override
        public String label() {
            return "slot_closed";
        }

        @Override
        public void passTo(Handler handler) {
            handler.closeSlots(this);
        }
    }

    /** A step with no change of its own. */
    record Tick(long step, long time) implements Command {
        @Override
        public Event.Type type() {
            return Event.Type.TICK;
        }

        @Override
        public void passTo(Handler handler) {
            handler.tick(this);
        }
    }

    /** The line ends, with a reason if no event asked for it. */
    record Close(long step, long time, @Nullable String reason) implements Command {
        @Override
        public Event.Type type() {
            return Event.Type.CLOSE;
        }

        @Override
        public void passTo(Handler handler) {
            handler.close(this);
        }
    }
}
