/** Follows the firmware's instructions to find stack depths, callers and local variables. */
@NullMarked
package dev.zloop.ecu.internal.stack;

import org.jspecify.annotations.NullMarked;
