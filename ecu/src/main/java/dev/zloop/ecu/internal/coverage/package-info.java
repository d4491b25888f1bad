/** Which lines, functions and branches of the firmware have run. */
@NullMarked
package dev.zloop.ecu.internal.coverage;

import org.jspecify.annotations.NullMarked;
