/** The programmable trigger unit. */
@NullMarked
package dev.zloop.peripherals.internal.ptu;

import org.jspecify.annotations.NullMarked;
