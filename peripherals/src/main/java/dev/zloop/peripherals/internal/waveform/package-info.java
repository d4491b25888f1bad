/** What the models that pass waveforms on share. */
@NullMarked
package dev.zloop.peripherals.internal.waveform;

import org.jspecify.annotations.NullMarked;
