package io.linematch.matcher.internal.standby;

import io.linematch.matcher.road.Place;
import org.jspecify.annotations.Nullable;

/**
 * What one crew offers the next call.
 *
 * @param place from where it would set off: a free crew's standby place, or where a busy one will be free
 * @param readyIn the milliseconds until it could
 * @param skills a bit for each
 * @param here where it is now, if it is free and may be sent elsewhere
 * @param barredDirection one in which it may not be sent, as that would be back where it came from; or 0
 */
public record Cover(
        Place place, double readyIn, long skills, @Nullable Place here, int barredDirection) {}
