/** The second stage: the operators that match lines and regions. Start at {@code Topology}. */
@NullMarked
package io.linematch.pipeline.match;

import org.jspecify.annotations.NullMarked;
