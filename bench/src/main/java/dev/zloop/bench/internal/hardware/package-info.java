/** What a bench needs for hardware on the desk, and for replays without it. */
@NullMarked
package dev.zloop.bench.internal.hardware;

import org.jspecify.annotations.NullMarked;
