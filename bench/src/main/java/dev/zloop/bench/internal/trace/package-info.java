/** What a run writes as it goes: instructions, waveforms and tables. */
@NullMarked
package dev.zloop.bench.internal.trace;

import org.jspecify.annotations.NullMarked;
