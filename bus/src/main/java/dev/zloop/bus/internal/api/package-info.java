/** The mark of members that are public but not supported. */
@NullMarked
package dev.zloop.bus.internal.api;

import org.jspecify.annotations.NullMarked;
