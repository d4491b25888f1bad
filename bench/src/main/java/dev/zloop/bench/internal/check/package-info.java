/** The command {@code zloop check}: its experiments on a running bench, and its outputs. */
@NullMarked
package dev.zloop.bench.internal.check;

import org.jspecify.annotations.NullMarked;
