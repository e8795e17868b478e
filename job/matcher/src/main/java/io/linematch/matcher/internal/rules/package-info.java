/**
 * The rules that hold under every policy. {@code Admission} decides for a line whether an event can be used, and
 * {@code Dispatcher} decides for a region who has a server.
 */
@NullMarked
package io.linematch.matcher.internal.rules;

import org.jspecify.annotations.NullMarked;
