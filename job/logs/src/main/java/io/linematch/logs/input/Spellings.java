package io.linematch.logs.input;

import io.linematch.matcher.text.Messages;
import java.util.HashMap;
import java.util.HashSet;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;

/** Finds the names of skills that differ only in letter case. */
public final class Spellings {
    private static final int MOST_TOLD = 10;

    private final Map<String, String> first = new HashMap<>();
    private final Set<String> told = new HashSet<>();
    private final Consumer<String> alike;

    /** The listener is told of each pair once, as in "'Tow' and 'tow'". */
    public Spellings(Consumer<String> alike) {
        this.alike = alike;
    }

    /** Returns a name as it was first spelled. */
    public String firstOf(String name) {
        String spelled = first.computeIfAbsent(name.toLowerCase(Locale.ROOT), unused -> name);
        if (!spelled.equals(name) && told.size() < MOST_TOLD && told.add(name)) {
            alike.accept(Messages.quote(spelled) + " and " + Messages.quote(name));
        }
        return spelled;
    }
}
