/** The made-up lines of the demonstrations. */
@NullMarked
package io.linematch.cli.demo;

import org.jspecify.annotations.NullMarked;
