/** A run over time, as an HTML page and as a trace for Perfetto. */
@NullMarked
package dev.zloop.bench.internal.timeline;

import org.jspecify.annotations.NullMarked;
