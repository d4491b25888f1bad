/** The supply voltage sensor. */
@NullMarked
package dev.zloop.peripherals.internal.bats;

import org.jspecify.annotations.NullMarked;
