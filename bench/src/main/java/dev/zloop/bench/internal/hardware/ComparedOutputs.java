package dev.zloop.bench.internal.hardware;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bridge.internal.recording.Journal;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.UartReceiver;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.part.PinTable;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a recording keeps of one ECU: what it is made of, its pins and what it sends. */
public final class ComparedOutputs implements Hooks {
  private static final List<PortType<?>> MESSAGES =
      List.of(PortType.UART_FRAME, PortType.SPI_FRAME, PortType.I2C_COMMAND, PortType.CAN_FRAME);

  /** Recordings from before most functions were on their pads lack this fact. */
  private static final String ROUTING = "pin routing";

  private final transient Chip chip;
  private final transient Journal journal;
  private final transient String prefix;

  public ComparedOutputs(EcuNode ecu) {
    chip = ecu.chip();
    prefix = ecu.prefix();
    journal = ecu.bench().inbox().journal();
    if (journal.isInUse()) {
      long crystal = ecu.options().crystalHertz();
      journal.fact(prefix + "part", chip.part().name());
      journal.fact(prefix + "firmware's digest", chip.images().digest());
      journal.fact(prefix + "crystal", crystal == 0 ? "absent" : crystal + " Hz");
      journal.fact(prefix + "mode", ecu.options().specialMode() ? "special" : "normal");
      journal.fact(prefix + ROUTING, "on pads");
    }
  }

  @Override
  public void open() {
    if (!journal.isInUse()) {
      return;
    }
    Map<String, Wire<?>> outputs = new LinkedHashMap<>();
    chip.pins().all().forEach(pad -> outputs.put(prefix + pad.name(), pad.level()));
    for (Slot slot : chip.board().slots()) {
      slot.outputs().values().stream()
          .filter(
              port ->
                  MESSAGES.contains(port.type())
                      && !port.equals(slot.outputs().get(UartReceiver.UNSENT)))
          .forEach(port -> outputs.put(prefix + port.name(), port));
    }
    journal.watch(
        outputs,
        chip::now,
        name ->
            journal.recorded(prefix + ROUTING).isEmpty()
                && isRouted(name.substring(prefix.length())));
  }

  /** Whether this is a function that has a pad, or a pad that a function is using. */
  private boolean isRouted(String pin) {
    var table = new PinTable(chip.part());
    if (table.on(pin).stream().anyMatch(use -> !use.analog() && isActive(use.function()))) {
      return true;
    }
    // Under a function's name only what the chip receives has changed, and not what it sends.
    return pin.matches("(LP)?RXD\\d") || (!table.of(pin).isEmpty() && !holds("from_" + pin));
  }

  private boolean isActive(String function) {
    return holds("from_" + function) || holds("takes_" + function) || holds(function);
  }

  private boolean holds(String input) {
    Wire<?> port = chip.board().slot("PIM").inputs().get(input);
    return port != null && !port.get().equals(port.type().initial().orElse(null));
  }
}
