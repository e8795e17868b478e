package io.linematch.events;

import static java.util.Objects.requireNonNull;

import io.linematch.matcher.Limits;
import io.linematch.matcher.Policy;
import io.linematch.matcher.Settings;
import io.linematch.matcher.settings.LineSettings;
import io.linematch.matcher.settings.Setting;
import java.io.File;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.BiFunction;
import java.util.function.UnaryOperator;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.IGetter;
import picocli.CommandLine.Model.ISetter;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Option;

/** The settings of lines whose {@code open} event leaves them out, and what every line accepts. */
public final class LineOptions {
    @Option(names = "--require-open", description = "Reject events for a line that has had no open.")
    public boolean requireOpen;

    @Option(
            names = "--dedupe-window",
            paramLabel = "N",
            description = "How many of its latest dedupeIds a line remembers. Default: 10000.")
    public int dedupeWindow = Limits.defaults().dedupeWindow();

    /** The flags' values in their plain form. A wrong one is reported by {@link #checkedSettings}, in the matcher's words. */
    private final Map<Setting<?>, Object> given = new HashMap<>();

    /** The names of the tables of places. */
    private final Map<Setting<?>, String> typed = new HashMap<>();

    private @Nullable BiFunction<String, Path, Map<String, List<Double>>> tableReader;

    /** The places of each line, where a table names several. */
    private final Map<String, Settings> placesByLine = new TreeMap<>();

    private boolean takesPlacesByLine;

    /** Sets what reads a table of places that is more than a column of plain numbers, given its flag and its file. */
    public void readPlacesWith(BiFunction<String, Path, Map<String, List<Double>>> reader) {
        tableReader = reader;
    }

    /** Returns the places of the lines that have their own. The settings then have those of all lines together. */
    public Map<String, Settings> placesByLine() {
        takesPlacesByLine = true;
        givenSettings();
        return placesByLine;
    }

    private List<Double> places(Setting<?> setting, String text) {
        try {
            return PositionList.of(setting.flag(), text);
        } catch (IllegalArgumentException notPlain) {
            if (tableReader == null || !new File(text).isFile()) {
                throw notPlain;
            }
            Map<String, List<Double>> byLine = tableReader.apply(setting.flag(), Path.of(text));
            if (!byLine.containsKey("")) {
                byLine.forEach((line, places) -> placesByLine.put(
                        line, setting.withPlain(placesByLine.getOrDefault(line, Settings.defaults()), places)));
            }
            return byLine.values().stream().flatMap(List::stream).distinct().toList();
        }
    }

    /** Picocli calls this as it builds a command. */
    @CommandLine.Spec
    void addFlags(CommandSpec command) {
        Setting.ALL.forEach(setting -> command.addOption(flagFor(setting)));
    }

    /** Gives the flags the values that some settings have. */
    public void set(Settings settings) {
        Setting.ALL.stream()
                .filter(setting -> setting.isSetIn(settings))
                .forEach(setting -> given.put(setting, requireNonNull(setting.plainIn(settings))));
    }

    /** Returns the same options with other settings. */
    public LineOptions with(Settings settings) {
        LineOptions options = new LineOptions();
        options.set(settings);
        options.requireOpen = requireOpen;
        options.dedupeWindow = dedupeWindow;
        return options;
    }

    public Limits limits() {
        return Limits.defaults().withOpenRequired(requireOpen).withDedupeWindow(dedupeWindow);
    }

    /** Returns the settings, or throws {@link io.linematch.matcher.RejectedEventException} if they make no sense. */
    public Settings checkedSettings() {
        Settings settings = givenSettings();
        if (placesByLine.size() > 1 && !takesPlacesByLine) {
            throw new IllegalArgumentException(
                    "the table of places names several lines, which only a simulation can use; give each line its own in its open");
        }
        // A default that a policy has no use for is passed over, but a fleet must not lose its regions unnoticed.
        LineSettings.of(Settings.defaults().withRegions(settings.regions()), settings);
        return settings;
    }

    /** Gives the flags that have no value those of some settings. */
    public void setUnset(Settings settings) {
        set(Setting.override(settings, givenSettings()));
    }

    /** Returns the settings as the flags give them, unchecked. A road or standby with no policy means a fleet. */
    public Settings givenSettings() {
        Settings settings = Settings.defaults();
        for (Setting<?> setting : Setting.ALL) {
            settings = setting.withPlain(settings, plainOf(setting));
        }
        boolean impliesFleet =
                Stream.of(Setting.ROAD, Setting.RING_LENGTH, Setting.STANDBY).anyMatch(given::containsKey);
        return settings.policy() == null && impliesFleet ? settings.withPolicy(Policy.SOONEST) : settings;
    }

    /** A table is read once, as it may be a pipe. */
    private @Nullable Object plainOf(Setting<?> setting) {
        return given.computeIfPresent(
                setting,
                (unused, value) -> isPlaces(setting) && value instanceof String text ? places(setting, text) : value);
    }

    private static boolean isPlaces(Setting<?> setting) {
        return setting == Setting.TURNS || setting == Setting.STANDBY_AT;
    }

    /** Spells settings as the flags that give them, for a shell. A table of places keeps the name that it was given by. */
    public String flagsAsTyped(Settings settings, UnaryOperator<String> quote) {
        return Setting.ALL.stream()
                .filter(setting -> setting.isSetIn(settings))
                .map(setting -> setting.flag() + " "
                        + (typed.containsKey(setting)
                                ? quote.apply(typed.get(setting))
                                : Setting.spell(requireNonNull(setting.plainIn(settings)))))
                .collect(Collectors.joining(" "));
    }

    /** Spells settings as the flags that give them. */
    public static String flagsOf(Settings settings) {
        return Setting.ALL.stream()
                .filter(setting -> setting.isSetIn(settings))
                .map(setting -> setting.flag() + " " + Setting.spell(requireNonNull(setting.plainIn(settings))))
                .collect(Collectors.joining(" "));
    }

    private OptionSpec flagFor(Setting<?> setting) {
        Binding binding = new Binding(setting);
        OptionSpec.Builder flag = OptionSpec.builder(setting.flag())
                .description(setting.meaning() + ". For " + setting.policies() + ": "
                        + setting.range().text() + ". Default: " + setting.defaultText() + ".")
                .getter(binding)
                .setter(binding)
                .hasInitialValue(false);
        return (switch (setting.form()) {
                    case NAME -> flag.type(String.class).paramLabel("NAME");
                    case NUMBER -> flag.type(Double.class).paramLabel("X");
                    case WHOLE_NUMBER -> flag.type(Integer.class).paramLabel("N");
                    case NUMBERS ->
                        isPlaces(setting)
                                ? flag.type(String.class).paramLabel("X,X,...|FILE")
                                : flag.type(List.class)
                                        .auxiliaryTypes(Double.class)
                                        .splitRegex(",")
                                        .paramLabel("X");
                })
                .build();
    }

    @SuppressWarnings({"unchecked", "TypeParameterUnusedInFormals"
    }) // Picocli's interfaces leave the type to the caller.
    private final class Binding implements IGetter, ISetter {
        private final Setting<?> setting;

        Binding(Setting<?> setting) {
            this.setting = setting;
        }

        @Override
        public <T> @Nullable T get() {
            return (T) given.get(setting);
        }

        @Override
        public <T> @Nullable T set(@Nullable T value) {
            if (isPlaces(setting) && value instanceof String text && !PositionList.isList(text)) {
                typed.put(setting, text);
            }
            return (T) (value == null ? given.remove(setting) : given.put(setting, value));
        }
    }
}
