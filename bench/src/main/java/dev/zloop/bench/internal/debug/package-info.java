/** The command {@code zloop debug}: the Debug Adapter Protocol. Only this package knows lsp4j. */
@NullMarked
package dev.zloop.bench.internal.debug;

import org.jspecify.annotations.NullMarked;
