/** What a debugger shows of a stopped ECU. */
@NullMarked
package dev.zloop.bench.internal.debug.view;

import org.jspecify.annotations.NullMarked;
