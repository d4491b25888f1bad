/** The bits of a CAN frame on the wire. */
@NullMarked
package dev.zloop.bus.internal.can.bits;

import org.jspecify.annotations.NullMarked;
