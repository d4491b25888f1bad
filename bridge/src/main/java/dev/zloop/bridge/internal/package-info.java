/** What all connections to the outside share: threads, timeouts and failure. */
@NullMarked
package dev.zloop.bridge.internal;

import org.jspecify.annotations.NullMarked;
