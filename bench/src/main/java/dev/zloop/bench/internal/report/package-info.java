/** What a run tells of its progress and its end. */
@NullMarked
package dev.zloop.bench.internal.report;

import org.jspecify.annotations.NullMarked;
