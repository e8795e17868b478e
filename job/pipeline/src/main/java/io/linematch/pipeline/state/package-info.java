/** Where the matching operators keep their lines: a cache on the heap, over pages in Flink's keyed state. */
@NullMarked
package io.linematch.pipeline.state;

import org.jspecify.annotations.NullMarked;
