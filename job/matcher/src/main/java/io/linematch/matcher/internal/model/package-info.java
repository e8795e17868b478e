/** A region's servers and requests, who is on which server, and what the current step has changed. */
@NullMarked
package io.linematch.matcher.internal.model;

import org.jspecify.annotations.NullMarked;
