/** Diagnostic requests and their expected replies, over ISO-TP or LIN's transport layer. */
@NullMarked
package dev.zloop.bench.internal.diagnostics;

import org.jspecify.annotations.NullMarked;
