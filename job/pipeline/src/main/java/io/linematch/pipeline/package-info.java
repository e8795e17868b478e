/**
 * The Flink job. Its interface is its options and its topics; these classes are not an API.
 *
 * <p>A record goes through {@code read}, {@code match} and {@code write}. The matching operators keep their lines in {@code state}.
 */
@NullMarked
package io.linematch.pipeline;

import org.jspecify.annotations.NullMarked;
