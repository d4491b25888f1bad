/** Serves the page while a run goes on, and takes what its user does there. */
@NullMarked
package dev.zloop.bench.internal.live;

import org.jspecify.annotations.NullMarked;
