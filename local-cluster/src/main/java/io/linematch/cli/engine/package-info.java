/** The two ways to match an input: in this process, or through a local Kafka and Flink. */
@NullMarked
package io.linematch.cli.engine;

import org.jspecify.annotations.NullMarked;
