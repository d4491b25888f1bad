/** Network databases: DBC and LDF files, and the signals that they describe. */
@NullMarked
package dev.zloop.bench.internal.database;

import org.jspecify.annotations.NullMarked;
