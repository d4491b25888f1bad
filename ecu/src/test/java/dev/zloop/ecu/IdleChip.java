package dev.zloop.ecu;

import static dev.zloop.bus.Time.micros;

/** A chip whose CPU sleeps while a test works the registers. */
final class IdleChip {
  private IdleChip() {}

  /** {@code writes} are as for {@link #write}. */
  static Ecu of(String part, String writes) {
    Ecu ecu = Ecu.builder(part).onMessage(message -> {}).build();
    return write(
        ecu.assemble("reset: ld s, #0x1400\nidle: wai\n bra idle").runFor(micros(10)), writes);
  }

  /** Does writes such as {@code DDRS=0x02 MCPER=100}, each as wide as its register. */
  static Ecu write(Ecu ecu, String writes) {
    for (String write : writes.strip().split("\\s+", -1)) {
      if (!write.isEmpty()) {
        String name = write.substring(0, write.indexOf('='));
        int size = ecu.chip().place(name).size();
        ecu.write(name, size, Long.decode(write.substring(name.length() + 1)));
      }
    }
    return ecu;
  }

  static Object port(Ecu ecu, String name) {
    return ecu.chip().pins().port(name).get();
  }
}
