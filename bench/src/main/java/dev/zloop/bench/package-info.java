/**
 * A whole bench for Java programs and tests: ECUs with their plants, buses, injections and replays.
 */
@NullMarked
package dev.zloop.bench;

import org.jspecify.annotations.NullMarked;
