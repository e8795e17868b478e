/** The policy {@code recourse}: the paper's Algorithm 1. Start at {@code Recourse}. */
@NullMarked
package io.linematch.matcher.internal.policy.recourse;

import org.jspecify.annotations.NullMarked;
