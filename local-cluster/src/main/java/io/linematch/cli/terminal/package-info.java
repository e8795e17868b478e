/** Talking to the user: text, progress, errors and signals. */
@NullMarked
package io.linematch.cli.terminal;

import org.jspecify.annotations.NullMarked;
