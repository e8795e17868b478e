/** Shows what a line's policy keeps: as JSON, and as a table. */
@NullMarked
package io.linematch.analysis.inspect;

import org.jspecify.annotations.NullMarked;
