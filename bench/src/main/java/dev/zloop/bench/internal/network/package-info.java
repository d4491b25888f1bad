/** The messages of a network database as models, with a port for each signal. */
@NullMarked
package dev.zloop.bench.internal.network;

import org.jspecify.annotations.NullMarked;
