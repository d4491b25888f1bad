/** What a firmware's source says about its addresses: lines, functions, variables and types. */
@NullMarked
package dev.zloop.ecu.internal.debug;

import org.jspecify.annotations.NullMarked;
