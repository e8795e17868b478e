/** What a line's steps give to whoever runs it. */
@NullMarked
package io.linematch.matcher.output;

import org.jspecify.annotations.NullMarked;
