package io.linematch.matcher.internal.collect;

import java.util.Arrays;
import java.util.Objects;

/** Compares an index with what the facts give. With {@code -Dlinematch.selfCheck=true}, every step ends with that. */
public final class SelfCheck {
    public static final boolean AFTER_EVERY_STEP = Boolean.getBoolean("linematch.selfCheck");

    private static final int SHOWN_LENGTH = 2000;

    private SelfCheck() {}

    public static void equal(String what, Object kept, Object fresh) {
        if (!Objects.deepEquals(kept, fresh)) {
            that(false, what + " should be " + show(fresh) + ", but the index has " + show(kept));
        }
    }

    public static void that(boolean holds, String otherwise) {
        if (!holds) {
            throw new IllegalStateException("self-check failed: " + otherwise);
        }
    }

    private static String show(Object value) {
        String text = Arrays.deepToString(new Object[] {value});
        return text.substring(1, Math.min(text.length() - 1, SHOWN_LENGTH));
    }
}
