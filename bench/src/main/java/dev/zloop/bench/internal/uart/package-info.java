/** Where on the host the UARTs lead. */
@NullMarked
package dev.zloop.bench.internal.uart;

import org.jspecify.annotations.NullMarked;
