package dev.zloop.bus.internal;

import java.util.function.BooleanSupplier;
import org.jspecify.annotations.Nullable;

/**
 * A condition on writes to a register or a field.
 *
 * @param reason what holds while writes are ignored, if the user is to be warned of a lost one
 */
record Lock(BooleanSupplier open, @Nullable String reason) implements Snapshot.Wiring {}
