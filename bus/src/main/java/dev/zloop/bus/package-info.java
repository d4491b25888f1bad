/**
 * The contract that every peripheral and plant is written against: time, clocks, ports and
 * registers.
 */
@NullMarked
package dev.zloop.bus;

import org.jspecify.annotations.NullMarked;
