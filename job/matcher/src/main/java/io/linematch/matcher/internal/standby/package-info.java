/** Where a fleet's free crews should wait. It is given the crews, the demand and the road, and returns places. */
@NullMarked
package io.linematch.matcher.internal.standby;

import org.jspecify.annotations.NullMarked;
