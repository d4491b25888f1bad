/** What a client of the control service does to a bench, live or in a replay. */
@NullMarked
package dev.zloop.bench.internal.control;

import org.jspecify.annotations.NullMarked;
