/** The planner of every policy that measures |x − y|: a queue says who is served, and the policy by whom. */
@NullMarked
package io.linematch.matcher.internal.distance;

import org.jspecify.annotations.NullMarked;
