/** The command line as a Kafka client of a running job. */
@NullMarked
package io.linematch.cli.kafka;

import org.jspecify.annotations.NullMarked;
