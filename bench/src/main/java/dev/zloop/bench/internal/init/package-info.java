/** The command {@code zloop init}. */
@NullMarked
package dev.zloop.bench.internal.init;

import org.jspecify.annotations.NullMarked;
