/** Finds loops that only wait or count, and skips their iterations exactly. */
@NullMarked
package dev.zloop.cpu.internal.waits;

import org.jspecify.annotations.NullMarked;
