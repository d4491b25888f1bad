/** The gate drive unit. */
@NullMarked
package dev.zloop.peripherals.internal.gdu;

import org.jspecify.annotations.NullMarked;
