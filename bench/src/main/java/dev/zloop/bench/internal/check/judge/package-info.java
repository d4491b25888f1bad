/** Decides whether an arrival between two accesses gives what neither order gives. */
@NullMarked
package dev.zloop.bench.internal.check.judge;

import org.jspecify.annotations.NullMarked;
