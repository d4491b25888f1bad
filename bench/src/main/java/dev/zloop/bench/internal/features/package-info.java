/** The registry of all that a bench can do. */
@NullMarked
package dev.zloop.bench.internal.features;

import org.jspecify.annotations.NullMarked;
