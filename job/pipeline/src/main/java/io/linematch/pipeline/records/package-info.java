/** What travels between the job's operators, and how Flink serializes it. */
@NullMarked
package io.linematch.pipeline.records;

import org.jspecify.annotations.NullMarked;
