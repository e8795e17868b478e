/** The policy {@code offline}: M*, however many moves it takes. */
@NullMarked
package io.linematch.matcher.internal.policy.offline;

import org.jspecify.annotations.NullMarked;
