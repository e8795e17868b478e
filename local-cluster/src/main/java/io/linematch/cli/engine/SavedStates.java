package io.linematch.cli.engine;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.linematch.events.UserError;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Comparator;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.flink.configuration.CheckpointingOptions;
import org.apache.flink.configuration.Configuration;
import org.apache.flink.configuration.StateRecoveryOptions;
import org.apache.flink.util.FileUtils;

/** A folder of checkpoints and savepoints, of which the newest is the one to carry on from. */
public final class SavedStates {
    private static final Pattern CHECKPOINT_FILE =
            Pattern.compile("file:/*(/[^\\p{Cntrl}]*?)/checkpoints/\\p{XDigit}{32}/");

    private final Path folder;

    public SavedStates(Path folder) {
        this.folder = folder.toAbsolutePath();
    }

    /** Flink reads a path as it stands, so a URI's escapes would name another folder. */
    public static String address(Path path) {
        return "file://" + path.toAbsolutePath();
    }

    public Path savepoints() {
        return folder.resolve("savepoints");
    }

    /** Returns settings that checkpoint here, and restore the newest state if there is any. */
    public Configuration configuration() throws IOException {
        Configuration config = new Configuration();
        config.set(CheckpointingOptions.CHECKPOINTS_DIRECTORY, address(checkpoints()));
        newest().ifPresent(metadata -> config.set(StateRecoveryOptions.SAVEPOINT_PATH, address(metadata)));
        return config;
    }

    /** A savepoint can be moved, but the checkpoint that a crash leaves names its files by their full paths. */
    public void checkNotMoved() throws IOException {
        Path metadata = newest().filter(file -> file.startsWith(checkpoints())).orElse(null);
        Matcher path = CHECKPOINT_FILE.matcher(metadata == null ? "" : new String(Files.readAllBytes(metadata), UTF_8));
        if (path.find() && !Files.isDirectory(Path.of(path.group(1), "checkpoints"))) {
            throw new UserError(
                    "this folder was moved from " + Path.of(path.group(1)).getParent()
                            + " after a crash, and its checkpoint names its files by that path; move it back, run 'linematch up' there and stop it with Ctrl-C, and it can then be moved anywhere");
        }
    }

    private Optional<Path> newest() throws IOException {
        return newestIn(Files.createDirectories(folder));
    }

    /** Returns the metadata file of the latest savepoint or checkpoint under a folder. */
    static Optional<Path> newestIn(Path folder) throws IOException {
        try (Stream<Path> files = Files.walk(folder)) {
            return files.filter(file -> file.endsWith("_metadata"))
                    .max(Comparator.comparingLong(file -> file.toFile().lastModified()));
        }
    }

    /** Deletes all but one savepoint, which needs none of the rest. */
    public void keepOnly(Path savepoint) throws IOException {
        FileUtils.deleteDirectoryQuietly(checkpoints().toFile());
        try (Stream<Path> all = Files.list(savepoints())) {
            all.filter(other -> !other.equals(savepoint))
                    .forEach(other -> FileUtils.deleteDirectoryQuietly(other.toFile()));
        }
    }

    private Path checkpoints() {
        return folder.resolve("checkpoints");
    }
}
