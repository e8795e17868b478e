/** The way from one place to another, and where one is after some of it. Planner, standby and simulator share it. Free to change. */
@NullMarked
package io.linematch.matcher.road;

import org.jspecify.annotations.NullMarked;
