package io.linematch.sync;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import io.linematch.client.Headers;
import io.linematch.client.PresentState;
import io.linematch.client.TopicReader;
import io.linematch.client.wire.WireConfig;
import io.linematch.events.UserError;
import io.linematch.matcher.text.Messages;
import io.linematch.schemas.Assignment;
import io.linematch.schemas.Codec;
import io.linematch.schemas.LineState;
import io.linematch.schemas.MalformedRecordException;
import io.linematch.schemas.internal.steps.StepFinder;
import java.sql.Connection;
import java.sql.SQLException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.TimeUnit;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import org.apache.kafka.clients.consumer.ConsumerRecord;
import org.apache.kafka.common.TopicPartition;
import org.jspecify.annotations.Nullable;

/** Follows the assignments into the tables, for as long as one connection lasts. */
final class Follower {
    private static final long REPORT_NANOS = TimeUnit.SECONDS.toNanos(10);

    private final SyncOptions options;
    private final WireConfig wire;
    private final Properties client;
    private final Dialect dialect;
    private final Connection connection;
    private final Consumer<String> notes;
    private final Tables tables;
    private final Progress progress;
    private final Codec<Assignment> codec;

    private StepFinder<Boolean> finder = new StepFinder<>(() -> true);
    private final List<Step> steps = new ArrayList<>();

    /** By line and region, the first record of each step that is not yet whole. */
    private final Map<List<Object>, ConsumerRecord<byte[], byte[]>> unfinished = new HashMap<>();

    private @Nullable UserError obstacle;
    private boolean hasNotedStandIn;
    private long passedOver;
    private long applied;

    Follower(SyncOptions options, WireConfig wire, Properties client, Connection connection, Consumer<String> notes) {
        this.options = options;
        this.wire = wire;
        this.client = client;
        this.connection = connection;
        this.notes = notes;
        dialect = Dialect.of(options.url);
        tables = new Tables(connection, options.prefix);
        progress = new Progress(connection, options.prefix, wire.topics().assignments);
        codec = wire.assignmentCodec();
    }

    /** Returns how many changes it has committed. */
    long applied() {
        return applied;
    }

    /** Runs until it is told to stop, or has reached the end if the options say so. */
    void run(TopicReader reader, BooleanSupplier stopped) throws SQLException {
        tables.create(options.history);
        progress.load(finder);
        Map<TopicPartition, Long> ends = reader.ends();
        start(reader, ends);
        long reportedAt = System.nanoTime();
        boolean wasBehind = true;
        boolean connected = true;
        for (boolean atEnd = false; !stopped.getAsBoolean() && !(atEnd && options.stopAtEnd); ) {
            boolean heard = reader.poll(this::take);
            Map<Integer, Progress.Place> places = obstacle == null ? places(reader, ends.keySet()) : Map.of();
            boolean isReportDue = System.nanoTime() - reportedAt > REPORT_NANOS;
            if (!steps.isEmpty() || (isReportDue && !places.equals(progress.places))) {
                write(places);
            }
            if (obstacle != null) {
                throw obstacle;
            }
            atEnd = ends.entrySet().stream().allMatch(end -> reader.position(end.getKey()) >= end.getValue());
            long behind =
                    places.values().stream().mapToLong(Progress.Place::behind).sum();
            if (isReportDue || (wasBehind && atEnd && behind == 0)) {
                boolean answers = heard || !isReportDue || reader.answers(Duration.ofSeconds(3));
                if (answers != connected) {
                    notes.accept(
                            answers ? "Kafka answers again." : "Kafka does not answer; waiting for it to come back.");
                } else if (behind > 0 || wasBehind) {
                    report(behind);
                }
                connected = answers;
                wasBehind = behind > 0;
                reportedAt = System.nanoTime();
            }
        }
    }

    private void report(long behind) {
        notes.accept(behind > 0 ? String.format(Locale.ROOT, "About %,d records behind.", behind) : "Up to date.");
        if (passedOver > 0) {
            notes.accept(String.format(
                    Locale.ROOT, "Passed over %,d changes of lines that the state topic no longer has.", passedOver));
            passedOver = 0;
        }
    }

    private void start(TopicReader reader, Map<TopicPartition, Long> ends) throws SQLException {
        Map<TopicPartition, Long> beginnings = reader.beginnings();
        boolean isGone = beginnings.entrySet().stream()
                .anyMatch(first -> offsetOf(first.getKey()) < first.getValue()
                        || offsetOf(first.getKey()) > requireNonNull(ends.get(first.getKey())));
        if (isGone || options.fromState) {
            notes.accept((isGone ? wire.topics().assignments + " no longer has the records to go on from. " : "")
                    + "Starting from " + wire.topics().state
                    + (options.history ? "; the history lacks the changes up to now." : "."));
            startFromState(beginnings, ends);
            options.fromState = false;
        }
        ends.keySet().forEach(partition -> reader.seek(partition, offsetOf(partition)));
    }

    private long offsetOf(TopicPartition partition) {
        Progress.Place place = progress.places.get(partition.partition());
        return place == null ? 0 : place.offset();
    }

    /** The state topic may be a moment older or newer than the assignments, so those are read again, and known by their {@code seq}. */
    private void startFromState(Map<TopicPartition, Long> beginnings, Map<TopicPartition, Long> ends)
            throws SQLException {
        List<LineState> states = PresentState.read(client, wire, line -> true).values().stream()
                .flatMap(List::stream)
                .toList();
        if (states.isEmpty() && !options.fromState) {
            throw new UserError(
                    wire.topics().state
                            + " has no open line. Start the job with --state-topic; or, if all lines have closed, run sync once with --from-state");
        }
        for (LineState state : states) {
            state.setLine(stored(state.getLine()));
            state.setRequest(storedIfGiven(state.getRequest()));
            state.setServer(storedIfGiven(state.getServer()));
        }
        List<LineState> regions =
                states.stream().filter(state -> state.getSeq() != null).toList();
        Map<Integer, Progress.Place> places = new HashMap<>();
        beginnings.forEach((partition, first) -> {
            long end = requireNonNull(ends.get(partition));
            long offset = offsetOf(partition);
            places.put(
                    partition.partition(), new Progress.Place(offset < first || offset > end ? first : offset, end, 0));
        });
        progress.begin();
        tables.replaceWith(
                states.stream().filter(state -> state.getRequest() != null).toList());
        progress.replaceRegions(regions);
        progress.commit(List.of(), places, progress.historyId);
        finder = new StepFinder<>(() -> true);
        regions.forEach(
                region -> finder.start(region.getLine(), region.getRegion(), region.getGeneration(), region.getSeq()));
    }

    /** The steps before an obstacle are still written. */
    private void take(ConsumerRecord<byte[], byte[]> record) {
        if (obstacle != null) {
            return;
        }
        try {
            Assignment change = codec.decode(record.value());
            change.setLine(stored(change.getLine()));
            change.setRequest(storedIfGiven(change.getRequest()));
            change.setServer(storedIfGiven(change.getServer()));
            change.setFrom(storedIfGiven(change.getFrom()));
            take(change, record);
        } catch (MalformedRecordException e) {
            obstacle = new UserError(
                    record.topic() + " partition " + record.partition() + " offset " + record.offset()
                            + " cannot be read; check --format and --schema-registry against the job's",
                    e);
        }
    }

    private void take(Assignment change, ConsumerRecord<byte[], byte[]> record) {
        long generation = Headers.generation(record);
        long due = finder.due(change, generation);
        if (change.getSeq() > due) {
            Progress.Place place = progress.places.get(record.partition());
            if (place != null
                    && record.offset() < place.coveredUpTo()
                    && finder.find(change.getLine(), change.getRegion()) == null) {
                passedOver++;
            } else {
                obstacle = new UserError(
                        "line " + Messages.quote(change.getLine()) + ", region " + change.getRegion()
                                + " has a gap: seq " + change.getSeq() + " came where " + due
                                + " was due, so output is lost. To take the matching from the state topic and go on, run sync once with --from-state");
            }
        } else if (change.getSeq() == due) {
            long latest = finder.latestGeneration(change.getLine());
            List<Object> region = List.of(change.getLine(), change.getRegion());
            List<Assignment> whole = finder.take(change, generation);
            if (whole.isEmpty()) {
                unfinished.putIfAbsent(region, record);
            } else {
                unfinished.remove(region);
                steps.add(new Step(whole, generation, latest));
            }
        }
    }

    private Map<Integer, Progress.Place> places(TopicReader reader, Set<TopicPartition> partitions) {
        Map<Integer, Long> held = new HashMap<>();
        unfinished.values().forEach(record -> held.merge(record.partition(), record.offset(), Math::min));
        Map<Integer, Progress.Place> places = new HashMap<>();
        for (TopicPartition partition : partitions) {
            Progress.Place before = progress.places.get(partition.partition());
            places.put(
                    partition.partition(),
                    new Progress.Place(
                            held.getOrDefault(partition.partition(), reader.position(partition)),
                            before == null ? 0 : before.coveredUpTo(),
                            reader.lag(partition)));
        }
        return places;
    }

    /** If the database refuses the steps together, they are written one by one, up to the one that it refuses. */
    private void write(Map<Integer, Progress.Place> places) throws SQLException {
        if (attempt(steps, places) != null) {
            for (Step step : steps) {
                SQLException refusal = attempt(List.of(step), Map.of());
                if (refusal != null) {
                    throw new UserError(
                            "the database refuses " + step.describe()
                                    + ". All before it is written, and the next start tries it again",
                            requireNonNullElse(refusal.getNextException(), refusal));
                }
            }
        }
        steps.clear();
    }

    /** Returns the database's refusal, if it refuses. */
    private @Nullable SQLException attempt(List<Step> some, Map<Integer, Progress.Place> places) throws SQLException {
        try {
            progress.begin();
            tables.apply(some);
            progress.commit(
                    some, places, options.history ? tables.record(some, progress.historyId) : progress.historyId);
            applied += some.stream().mapToLong(step -> step.changes().size()).sum();
            return null;
        } catch (SQLException e) {
            if (e instanceof Progress.Overtaken || dialect.isPassing(e)) {
                throw e;
            }
            connection.rollback();
            return e;
        }
    }

    private @Nullable String storedIfGiven(@Nullable String id) {
        return id == null ? null : stored(id);
    }

    private String stored(String id) {
        String stored = dialect.stored(id);
        if (!hasNotedStandIn && !stored.equals(id)) {
            notes.accept(
                    "The id " + Messages.quote(id)
                            + " has a NUL or is too long for an index, so the tables have its start and its SHA-256. So do any others like it.");
            hasNotedStandIn = true;
        }
        return stored;
    }
}
