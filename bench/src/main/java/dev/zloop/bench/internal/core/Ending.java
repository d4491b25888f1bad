package dev.zloop.bench.internal.core;

import dev.zloop.bench.internal.ExitStatus;

/** How a run ended. {@code explanation} is complete and ready to show. */
public record Ending(Stop stop, ExitStatus status, String explanation) {}
