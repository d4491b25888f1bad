/** What a run is to be: the keys of the bench file, and the flags that override them. */
@NullMarked
package dev.zloop.bench.internal.config;

import org.jspecify.annotations.NullMarked;
