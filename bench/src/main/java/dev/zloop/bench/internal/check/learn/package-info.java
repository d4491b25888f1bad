/** What one undisturbed run shows of the sources, their handlers and the code they interrupt. */
@NullMarked
package dev.zloop.bench.internal.check.learn;

import org.jspecify.annotations.NullMarked;
