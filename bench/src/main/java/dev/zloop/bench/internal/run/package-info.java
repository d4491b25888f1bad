/** The command {@code zloop run}. */
@NullMarked
package dev.zloop.bench.internal.run;

import org.jspecify.annotations.NullMarked;
