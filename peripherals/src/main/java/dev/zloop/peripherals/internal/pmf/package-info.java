/** The pulse-width modulator with fault protection. */
@NullMarked
package dev.zloop.peripherals.internal.pmf;

import org.jspecify.annotations.NullMarked;
