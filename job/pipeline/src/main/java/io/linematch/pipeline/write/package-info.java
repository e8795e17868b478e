/** The last stage: encodes assignments, rejections and the present state, and writes them to Kafka. */
@NullMarked
package io.linematch.pipeline.write;

import org.jspecify.annotations.NullMarked;
