package dev.zloop.fuzz.internal;

import dev.zloop.bench.internal.database.Database;
import dev.zloop.bench.internal.database.Message;
import dev.zloop.bench.internal.database.Signal;

/** Puts the signals of a database that was accepted to work. */
final class Databases {
  private Databases() {}

  static void exercise(Database database) {
    for (Message message : database.messages()) {
      for (Signal signal : message.signals()) {
        signal.valueNames();
        signal.physical(signal.start());
        signal.isPresent(0x0123456789ABCDEFL);
        signal.selecting();
        long raw = signal.raw(signal.physical(signal.extract(0x0123456789ABCDEFL)));
        if (signal.extract(signal.insert(0, raw)) != raw
            || signal.bytesNeeded() > message.length()) {
          throw new AssertionError(signal + " does not fit its place");
        }
      }
    }
  }
}
