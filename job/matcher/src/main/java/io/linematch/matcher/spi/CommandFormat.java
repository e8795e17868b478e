package io.linematch.matcher.spi;

import io.linematch.matcher.Event;
import io.linematch.matcher.command.Command;
import io.linematch.matcher.command.Details;
import io.linematch.matcher.internal.store.PageReader;
import io.linematch.matcher.internal.store.PageWriter;

/** A command as bytes, between two operators. A checkpoint may hold some in flight, so old versions stay readable. */
public final class CommandFormat {
    private static final String LEAVING = "LEAVING";

    private static final String CLOSE_SLOTS = "CLOSE_SLOTS";

    private CommandFormat() {}

    public static byte[] toBytes(Command command) {
        PageWriter out = new PageWriter(64);
        out.text(
                command instanceof Command.Leaving
                        ? LEAVING
                        : command instanceof Command.CloseSlots
                                ? CLOSE_SLOTS
                                : command.type().name());
        out.number(command.step());
        out.number(command.time());
        command.passTo(new Writer(out));
        return out.toBytes();
    }

    public static Command fromBytes(byte[] bytes) {
        PageReader in = new PageReader(bytes, "command");
        String kind = in.text();
        long step = in.number();
        long time = in.version() >= 4 ? in.number() : 0;
        if (kind.equals(LEAVING)) {
            return new Command.Leaving(step, time, in.text(), in.flag());
        }
        if (kind.equals(CLOSE_SLOTS)) {
            return new Command.CloseSlots(step, time, in.texts());
        }
        Event.Type type = Event.Type.valueOf(kind);
        return switch ((int) in.version()) {
            case 1 -> fromVersion1(type, step, time, in);
            case 2 -> fromVersion2(type, step, time, in);
            default -> read(type, step, time, in);
        };
    }

    /** Version 2 had fewer fields in five commands. */
    private static Command fromVersion2(Event.Type type, long step, long time, PageReader in) {
        return switch (type) {
            case OPEN -> new Command.Open(step, time, in.number(), SettingsFormat.read(in), true);
            case REQUEST ->
                new Command.AddRequest(step, time, in.text(), in.number(), in.integer(), 0, false, Details.NONE);
            case UPDATE_REQUEST ->
                new Command.UpdateRequest(step, time, in.text(), in.number(), in.integer(), Details.NONE);
            case RELEASE ->
                new Command.Release(
                        step, time, in.text(), in.flag() ? Command.Release.Cause.EXPIRED : Command.Release.Cause.EVENT);
            case PIN -> new Command.Pin(step, time, in.text(), in.optionalText(), null, Details.NONE);
            default -> read(type, step, time, in);
        };
    }

    private static Command read(Event.Type type, long step, long time, PageReader in) {
        return switch (type) {
            case OPEN -> new Command.Open(step, time, in.number(), SettingsFormat.read(in), in.flag());
            case CONFIGURE -> new Command.Configure(step, time, SettingsFormat.read(in), in.flag());
            case SERVER -> new Command.AddServer(step, time, in.text(), in.number(), in.integer(), Details.NONE);
            case UPDATE_SERVER ->
                new Command.UpdateServer(step, time, in.text(), in.number(), in.integer(), Details.NONE);
            case RETIRE -> new Command.Retire(step, time, in.text(), in.version() >= 5 && in.flag());
            case REQUEST ->
                new Command.AddRequest(
                        step, time, in.text(), in.number(), in.integer(), in.number(), in.flag(), Details.NONE);
            case UPDATE_REQUEST ->
                new Command.UpdateRequest(
                        step,
                        time,
                        in.text(),
                        in.flag() ? in.number() : null,
                        in.flag() ? in.integer() : null,
                        Details.NONE);
            case RELEASE -> new Command.Release(step, time, in.text(), Command.Release.Cause.valueOf(in.text()));
            case PIN ->
                new Command.Pin(
                        step,
                        time,
                        in.text(),
                        in.optionalText(),
                        in.flag() ? new Command.Pin.Delivery(in.text(), in.integer(), in.flag()) : null,
                        Details.NONE);
            case UNPIN -> new Command.Unpin(step, time, in.text());
            case DECLINE -> new Command.Decline(step, time, in.text(), in.text());
            case ASSIGN -> new Command.Assign(step, time, in.text(), in.text());
            case TICK -> new Command.Tick(step, time);
            case CLOSE -> new Command.Close(step, time, in.optionalText());
        };
    }

    /** Version 1 gave every command the same fields, and kept the reason for a close where others had their id. */
    private static Command fromVersion1(Event.Type type, long step, long time, PageReader in) {
        String id = in.text();
        long position = in.number();
        int capacity = in.integer();
        if (in.flag()) {
            return new Command.Open(step, time, 0, SettingsFormat.read(in), true);
        }
        return switch (type) {
            case SERVER -> new Command.AddServer(step, time, id, position, capacity, Details.NONE);
            case RETIRE -> new Command.Retire(step, time, id, false);
            case REQUEST -> new Command.AddRequest(step, time, id, position, 0, 0, false, Details.NONE);
            case RELEASE -> new Command.Release(step, time, id, Command.Release.Cause.EVENT);
            case PIN -> new Command.Pin(step, time, id, null, null, Details.NONE);
            case CLOSE -> new Command.Close(step, time, id.isEmpty() ? null : id);
            default -> throw new IllegalStateException("version 1 has no such command: " + type);
        };
    }

    private record Writer(PageWriter out) implements Command.Handler {
        @Override
        public void open(Command.Open command) {
            out.number(command.generation());
            SettingsFormat.write(command.settings(), out);
            out.flag(command.sent());
        }

        @Override
        public void configure(Command.Configure command) {
            SettingsFormat.write(command.settings(), out);
            out.flag(command.setsPolicy());
        }

        @Override
        public void addServer(Command.AddServer command) {
            point(command.id(), command.position(), command.capacity());
        }

        @Override
        public void updateServer(Command.UpdateServer command) {
            point(command.id(), command.position(), command.capacity());
        }

        @Override
        public void assign(Command.Assign command) {
            out.text(command.id());
            out.text(command.to());
        }

        @Override
        public void closeSlots(Command.CloseSlots command) {
            out.texts(command.ids());
        }

        @Override
        public void retire(Command.Retire command) {
            out.text(command.id());
            out.flag(command.served());
        }

        @Override
        public void addRequest(Command.AddRequest command) {
            point(command.id(), command.position(), command.priority());
            out.number(command.arrivalTime());
            out.flag(command.mayBePresent());
        }

        @Override
        public void updateRequest(Command.UpdateRequest command) {
            out.text(command.id());
            out.optionalNumber(command.position());
            out.optionalNumber(command.priority());
        }

        @Override
        public void leaving(Command.Leaving command) {
            out.text(command.id());
            out.flag(command.onlyIfWaiting());
        }

        @Override
        public void release(Command.Release command) {
            out.text(command.id());
            out.text(command.cause().name());
        }

        @Override
        public void pin(Command.Pin command) {
            out.text(command.id());
            out.optionalText(command.server());
            Command.Pin.Delivery delivery = command.delivery();
            out.flag(delivery != null);
            if (delivery != null) {
                out.text(delivery.dedupeId());
                out.number(delivery.window());
                out.flag(delivery.again());
            }
        }

        @Override
        public void unpin(Command.Unpin command) {
            out.text(command.id());
        }

        @Override
        public void decline(Command.Decline command) {
            out.text(command.id());
            out.text(command.by());
        }

        @Override
        public void tick(Command.Tick command) {}

        @Override
        public void close(Command.Close command) {
            out.optionalText(command.reason());
        }

        private void point(String id, long position, int amount) {
            out.text(id);
            out.number(position);
            out.number(amount);
        }
    }
}
