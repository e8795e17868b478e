/** Between the topics' records and the matcher's types, for the job and the command line alike. */
@NullMarked
package io.linematch.pipeline.wire;

import org.jspecify.annotations.NullMarked;
