/** Coverage of a bench's firmware, and the files that hold it. */
@NullMarked
package dev.zloop.bench.internal.coverage;

import org.jspecify.annotations.NullMarked;
