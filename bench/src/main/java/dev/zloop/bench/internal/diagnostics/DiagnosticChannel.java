package dev.zloop.bench.internal.diagnostics;

import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.bus.internal.text.Counts;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** Carries one request at a time over a bus, and gathers the replies. */
abstract class DiagnosticChannel {
  /** What becomes of a request. */
  interface Listener {
    /**
     * The exchange goes on, and now waits for this, which may take {@code delay} longer than usual.
     */
    void awaits(String what, long delay);

    /** The whole request has crossed the bus. */
    void sent();

    void replied(List<Integer> reply);

    void failed(String reason);
  }

  static final String SENDING = "the request to cross the bus";

  final Listener listener;
  final Timer pause;

  /** The frames of the request that have yet to cross the bus. */
  final Deque<List<Integer>> unsent = new ArrayDeque<>();

  private final Segments segments;

  DiagnosticChannel(int room, Scheduler scheduler, Listener listener) {
    this.listener = listener;
    segments = new Segments(room);
    pause = scheduler.timer(this::proceed);
  }

  /** Puts the next frame on the bus. */
  abstract void proceed();

  void begin(DiagnosticRequest request) {
    unsent.addAll(segments.split(request.bytes()));
    listener.awaits(SENDING, 0);
    proceed();
  }

  void end() {
    unsent.clear();
    segments.clear();
    pause.cancel();
  }

  /** Takes a frame of the reply. True if it is the first of several. */
  final boolean receive(List<Integer> frame) {
    try {
      Segments.Progress progress = segments.accept(frame);
      if (progress == Segments.Progress.COMPLETE) {
        listener.replied(segments.message());
      } else if (progress != Segments.Progress.IGNORED) {
        listener.awaits(
            "the rest of the reply after " + Counts.of(segments.message().size(), "byte"), 0);
      }
      return progress == Segments.Progress.BEGUN;
    } catch (Segments.Violation e) {
      listener.failed(String.valueOf(e.getMessage()));
      return false;
    }
  }
}
