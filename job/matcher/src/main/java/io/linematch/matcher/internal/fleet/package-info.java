/** The planner of the policy {@code soonest}. {@code FleetPlanner} takes events, {@code Decision} solves, and {@code Orders} tells the crews. */
@NullMarked
package io.linematch.matcher.internal.fleet;

import org.jspecify.annotations.NullMarked;
