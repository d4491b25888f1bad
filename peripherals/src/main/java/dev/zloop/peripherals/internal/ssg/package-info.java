/** The simple sound generator (SSG). */
@NullMarked
package dev.zloop.peripherals.internal.ssg;

import org.jspecify.annotations.NullMarked;
