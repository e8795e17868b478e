/** The policy {@code greedy}: the nearest free server. */
@NullMarked
package io.linematch.matcher.internal.policy.greedy;

import org.jspecify.annotations.NullMarked;
