/** The engine that turns hot regions of firmware into JVM classes. */
@NullMarked
package dev.zloop.cpu.internal.translator;

import org.jspecify.annotations.NullMarked;
