/** The bench's CAN bus, and where on the host it leads. */
@NullMarked
package dev.zloop.bench.internal.can;

import org.jspecify.annotations.NullMarked;
