/** Why a run stopped and how it was judged, the same for every front end. */
@NullMarked
package dev.zloop.ecu.run;

import org.jspecify.annotations.NullMarked;
