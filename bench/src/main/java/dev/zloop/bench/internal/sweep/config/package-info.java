/** What a bench file says under {@code sweep}. */
@NullMarked
package dev.zloop.bench.internal.sweep.config;

import org.jspecify.annotations.NullMarked;
