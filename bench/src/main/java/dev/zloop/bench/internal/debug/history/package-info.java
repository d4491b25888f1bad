/** Moves a bench to any position of its run, from snapshots. */
@NullMarked
package dev.zloop.bench.internal.debug.history;

import org.jspecify.annotations.NullMarked;
