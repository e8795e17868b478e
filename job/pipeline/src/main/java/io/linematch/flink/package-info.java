/** The matcher as an operator in a Flink job of your own. Start at {@link io.linematch.flink.LineMatching}. */
@NullMarked
package io.linematch.flink;

import org.jspecify.annotations.NullMarked;
