/** The live page and the HTTP interface. */
@NullMarked
package io.linematch.console;

import org.jspecify.annotations.NullMarked;
