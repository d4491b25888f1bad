/** The LCD driver, as segments that are on or off. */
@NullMarked
package dev.zloop.peripherals.internal.lcd;

import org.jspecify.annotations.NullMarked;
