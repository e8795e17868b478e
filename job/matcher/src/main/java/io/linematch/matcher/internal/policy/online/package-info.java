/** The policy {@code online}: M′, with no moves. */
@NullMarked
package io.linematch.matcher.internal.policy.online;

import org.jspecify.annotations.NullMarked;
