/** The high-side drivers (HSDRV). */
@NullMarked
package dev.zloop.peripherals.internal.hsdrv;

import org.jspecify.annotations.NullMarked;
