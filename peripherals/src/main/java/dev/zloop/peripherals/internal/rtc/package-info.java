/** The real-time counter (RTC): seconds, minutes and hours, with compensation. */
@NullMarked
package dev.zloop.peripherals.internal.rtc;

import org.jspecify.annotations.NullMarked;
