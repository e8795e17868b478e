/** Roads as GeoJSON, and where on one a latitude and longitude lie. Tables, the job and the operator share it. */
@NullMarked
package io.linematch.events.route;

import org.jspecify.annotations.NullMarked;
