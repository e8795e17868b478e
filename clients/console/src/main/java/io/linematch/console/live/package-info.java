/** What a job's topics say of its lines, kept up to date in memory. */
@NullMarked
package io.linematch.console.live;

import org.jspecify.annotations.NullMarked;
