/** The first stage: reads the arrivals topic, decodes each record once, and refuses to skip any. */
@NullMarked
package io.linematch.pipeline.read;

import org.jspecify.annotations.NullMarked;
