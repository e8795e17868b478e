/** The policy {@code bounded}: within 1+ε of the optimum after every event. Start at {@code Bounded}. */
@NullMarked
package io.linematch.matcher.internal.policy.bounded;

import org.jspecify.annotations.NullMarked;
