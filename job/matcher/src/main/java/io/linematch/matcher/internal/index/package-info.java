/** One ordered index of a line's servers and requests, and the ways to read it: flows, sets of servers and edges. */
@NullMarked
package io.linematch.matcher.internal.index;

import org.jspecify.annotations.NullMarked;
