/** Groups of flags that the job and the command line share. */
@NullMarked
package io.linematch.pipeline.options;

import org.jspecify.annotations.NullMarked;
