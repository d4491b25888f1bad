/** A permanent-magnet synchronous motor with its inverter, shunts and Hall sensors. */
@NullMarked
package dev.zloop.peripherals.internal.pmsm;

import org.jspecify.annotations.NullMarked;
