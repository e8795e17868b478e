/** Data structures that know nothing of matching: ordered trees of points, a heap, a set of bits and exact sums. */
@NullMarked
package io.linematch.matcher.internal.collect;

import org.jspecify.annotations.NullMarked;
