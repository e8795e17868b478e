/** Keeps a database equal to the job's matching. */
@NullMarked
package io.linematch.sync;

import org.jspecify.annotations.NullMarked;
