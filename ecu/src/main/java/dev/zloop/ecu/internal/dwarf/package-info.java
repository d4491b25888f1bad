/** Reads DWARF 2 to 4, and corrects what CodeWarrior writes against the standard. */
@NullMarked
package dev.zloop.ecu.internal.dwarf;

import org.jspecify.annotations.NullMarked;
