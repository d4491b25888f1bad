/** The queue through which all input from outside enters a simulation. */
@NullMarked
package dev.zloop.bridge.internal.inbox;

import org.jspecify.annotations.NullMarked;
