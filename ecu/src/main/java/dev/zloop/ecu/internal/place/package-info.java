/** The one way to name a place or a variable, and to read and write what is there. */
@NullMarked
package dev.zloop.ecu.internal.place;

import org.jspecify.annotations.NullMarked;
