/** The policy {@code capped}: a limit on each request's moves. */
@NullMarked
package io.linematch.matcher.internal.policy.capped;

import org.jspecify.annotations.NullMarked;
