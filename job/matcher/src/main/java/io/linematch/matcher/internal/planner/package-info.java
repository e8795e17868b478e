/** What the rules ask of whoever decides who waits and who goes where. */
@NullMarked
package io.linematch.matcher.internal.planner;

import org.jspecify.annotations.NullMarked;
