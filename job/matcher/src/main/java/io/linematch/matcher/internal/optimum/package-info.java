/** The exact optimum, kept up to date under every policy as a flow along the line. */
@NullMarked
package io.linematch.matcher.internal.optimum;

import org.jspecify.annotations.NullMarked;
