/** Pacing, recording and replay. */
@NullMarked
package dev.zloop.bench.internal.external;

import org.jspecify.annotations.NullMarked;
