/**
 * Online matching of requests to servers on a line. Start at {@link io.linematch.matcher.LineMatcher}.
 *
 * <p>This package is the library's whole public API. {@code spi} and those below {@code internal} may change in any release.
 */
@NullMarked
package io.linematch.matcher;

import org.jspecify.annotations.NullMarked;
