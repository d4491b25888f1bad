/** Breakpoints and steps, forwards and backwards. */
@NullMarked
package dev.zloop.bench.internal.debug.control;

import org.jspecify.annotations.NullMarked;
