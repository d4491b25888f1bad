/** The signals and the bus traffic that the page shows, kept in bounded memory. */
@NullMarked
package dev.zloop.bench.internal.timeline.signals;

import org.jspecify.annotations.NullMarked;
