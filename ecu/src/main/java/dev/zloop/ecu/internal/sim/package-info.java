/** Chips on one time base, and the control of their run. */
@NullMarked
package dev.zloop.ecu.internal.sim;

import org.jspecify.annotations.NullMarked;
