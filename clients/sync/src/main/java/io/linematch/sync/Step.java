package io.linematch.sync;

import io.linematch.matcher.text.Messages;
import io.linematch.schemas.Assignment;
import java.util.List;

/**
 * One whole step of one region, with its ids as the tables have them.
 *
 * @param generation that of its region's life; below 0 if its records had none
 * @param latest the latest generation that its line had had before
 */
record Step(List<Assignment> changes, long generation, long latest) {
    Assignment last() {
        return changes.get(changes.size() - 1);
    }

    /** Returns its generation as a row has it. */
    long life() {
        return Math.max(0, generation);
    }

    String describe() {
        return "step " + last().getStep() + " of line " + Messages.quote(last().getLine())
                + (last().getRegion() > 0 ? ", region " + last().getRegion() : "");
    }
}
