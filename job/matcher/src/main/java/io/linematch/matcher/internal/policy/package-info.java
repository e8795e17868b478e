/** What a policy must provide, where each is registered, and how a line goes from one to another. Each has a package below. */
@NullMarked
package io.linematch.matcher.internal.policy;

import org.jspecify.annotations.NullMarked;
