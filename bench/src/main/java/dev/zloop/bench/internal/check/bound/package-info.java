/** Worst cases that are calculated: the stack and each vector's response time. */
@NullMarked
package dev.zloop.bench.internal.check.bound;

import org.jspecify.annotations.NullMarked;
