package dev.zloop.bench.internal.hardware;

import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bridge.internal.recording.Journal;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.UartReceiver;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** What a recording keeps of one ECU: what it is made of, its pins and what it sends. */
public final class ComparedOutputs implements Hooks {
  private static final List<PortType<?>> MESSAGES =
      List.of(PortType.UART_FRAME, PortType.SPI_FRAME, PortType.I2C_COMMAND, PortType.CAN_FRAME);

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
    journal.watch(outputs, chip::now);
  }
}
