/** What one short run did: its accesses, and where the values that it read went. */
@NullMarked
package dev.zloop.bench.internal.check.trace;

import org.jspecify.annotations.NullMarked;
