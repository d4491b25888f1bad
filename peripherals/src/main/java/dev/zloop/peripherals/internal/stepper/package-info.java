/** The gauge drivers: the stepper motor controller (MC) and the stall detector (SSD). */
@NullMarked
package dev.zloop.peripherals.internal.stepper;

import org.jspecify.annotations.NullMarked;
