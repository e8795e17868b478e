/** A real one-node Kafka on loopback, for the command line, the tests and the benchmarks. */
@NullMarked
package io.linematch.broker;

import org.jspecify.annotations.NullMarked;
