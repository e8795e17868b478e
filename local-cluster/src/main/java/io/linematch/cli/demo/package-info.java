/** The demo's scenario, and the account that it gives of it. */
@NullMarked
package io.linematch.cli.demo;

import org.jspecify.annotations.NullMarked;
