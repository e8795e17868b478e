/** Finds whole steps, repeats and gaps in the output. Not for users. */
@NullMarked
package io.linematch.schemas.internal.steps;

import org.jspecify.annotations.NullMarked;
