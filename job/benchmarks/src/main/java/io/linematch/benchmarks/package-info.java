/** Benchmarks and experiments. {@code Benchmarks} lists them, and docs/performance.md has their results. */
@NullMarked
package io.linematch.benchmarks;

import org.jspecify.annotations.NullMarked;
