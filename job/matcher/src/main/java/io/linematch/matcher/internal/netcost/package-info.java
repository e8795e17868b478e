/**
 * What the paper's policies share: the matchings M* and M′, and the search that extends them. Start at {@code NetCostMatching}.
 *
 * <p>A <em>site</em> is a server's place in the order along the line, a <em>seat</em> is one unit of its capacity, and an
 * <em>arrival</em> is a request, numbered like the seat that M′ gives it.
 */
@NullMarked
package io.linematch.matcher.internal.netcost;

import org.jspecify.annotations.NullMarked;
