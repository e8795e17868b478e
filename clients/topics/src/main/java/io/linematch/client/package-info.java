/** Follows and feeds a running job's topics. */
@NullMarked
package io.linematch.client;

import org.jspecify.annotations.NullMarked;
