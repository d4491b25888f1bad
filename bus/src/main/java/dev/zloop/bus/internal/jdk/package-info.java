/** Saves and restores the state of JDK objects, whose fields reflection may not touch. */
@NullMarked
package dev.zloop.bus.internal.jdk;

import org.jspecify.annotations.NullMarked;
