/** The bench as the master of an I2C or SPI bus, for firmware that is a slave. */
@NullMarked
package dev.zloop.bench.internal.master;

import org.jspecify.annotations.NullMarked;
