/** The one running bench, of which every front end and analysis is a client. */
@NullMarked
package dev.zloop.bench.internal.core;

import org.jspecify.annotations.NullMarked;
