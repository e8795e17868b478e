/** Tables of integers that work on the heap, and are stored as pages of which only the changed ones are written. */
@NullMarked
package io.linematch.matcher.internal.store;

import org.jspecify.annotations.NullMarked;
