/** How the job and its clients reach the topics, and how those are spelled. */
@NullMarked
package io.linematch.client.wire;

import org.jspecify.annotations.NullMarked;
