package dev.zloop.bench.internal.uart;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.core.RunningBench;
import dev.zloop.bench.internal.lin.LinFeature;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.uart.UartLink;
import dev.zloop.bridge.internal.uart.UartTarget;
import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.UartReceiver;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.run.Stop;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalInt;

/** The chip's UARTs and where on the host each leads. */
public final class Uarts implements Hooks {
  private static final Key UART =
      Key.of(
              "uart",
              new Schema.Named(Schema.TEXT),
              "Connect a UART to stdio, file:PATH, tcp:PORT, pty:LINK or serial:DEVICE[@BAUD].")
          .flag("SCI0=TARGET", "--uart");

  public static final List<Key> KEYS = List.of(UART);

  private final Chip chip;
  private final transient RunningBench bench;
  private final transient EcuNode ecu;
  private final transient String prefix;
  private final transient Map<String, UartTarget> targets = new LinkedHashMap<>();
  private final transient List<UartLink> links = new ArrayList<>();
  private final Map<String, UartReceiver> unheard = new LinkedHashMap<>();
  private final List<String> hints = new ArrayList<>();

  public Uarts(EcuNode ecu) {
    chip = ecu.chip();
    bench = ecu.bench();
    this.ecu = ecu;
    prefix = ecu.prefix();
    for (Value argument : ecu.config().values(UART)) {
      argument.as(text -> add(text, argument));
    }
    if (targets.values().stream().anyMatch(UartTarget.Serial.class::isInstance)) {
      bench.externalIo().hasHardware();
    }
    for (String uart : chip.board().uarts()) {
      if (bench.inbox().journal().holds(prefix + uart)) {
        targets.putIfAbsent(uart, new UartTarget.Serial("recorded", OptionalInt.empty()));
      }
    }
    outputFiles()
        .forEach((uart, file) -> bench.files().writesUnlessRepeating("--uart " + uart, file));
  }

  private UartTarget add(String argument, Value origin) {
    int equals = argument.indexOf('=');
    if (equals < 0) {
      throw new InputException("give a UART and where it leads, such as SCI0=stdio");
    }
    String uart = chip.board().uart(argument.substring(0, equals).strip());
    UartTarget target = origin.resolve(UartTarget.parse(argument.substring(equals + 1)));
    if (target instanceof UartTarget.Stdio && targets.containsValue(target)) {
      throw new InputException("only one UART can use stdio");
    }
    if (targets.putIfAbsent(uart, target) != null) {
      throw new InputException(uart + " is already connected to " + targets.get(uart));
    }
    return target;
  }

  /** The files that opening would overwrite, by UART. */
  private Map<String, Path> outputFiles() {
    Map<String, Path> files = new LinkedHashMap<>();
    targets.forEach((uart, target) -> target.outputFile().ifPresent(file -> files.put(uart, file)));
    return files;
  }

  /** Opens files last, so that a missing port costs no earlier output. */
  @Override
  public void open() {
    List<String> order = new ArrayList<>(targets.keySet());
    order.sort(Comparator.comparing(uart -> outputFiles().containsKey(uart)));
    for (String uart : order) {
      links.add(
          UartLink.attach(
              chip.board(),
              prefix,
              uart,
              Objects.requireNonNull(targets.get(uart)),
              bench.inbox(),
              bench.terminal().console()));
    }
    for (String uart : chip.board().uarts()) {
      if (!targets.containsKey(uart) && !chip.board().output(uart + ".tx").isConnected()) {
        unheard.put(uart, new UartReceiver(chip.board(), uart, frame -> {}));
      }
    }
  }

  @Override
  public void finish(Stop stop) {
    if (bench.simulation().isHalted()) {
      links.forEach(UartLink::flushTransmitter);
      unheard.values().forEach(UartReceiver::flush);
    }
    addHints();
    close();
  }

  @Override
  public List<String> notes() {
    return hints;
  }

  @Override
  public void setRepeating(boolean repeating) {
    links.forEach(link -> link.setMuted(repeating));
  }

  @Override
  public void afterSlice() {
    links.forEach(UartLink::flush);
  }

  /** A hint for each UART whose output the user has not seen. Its pin may still lead somewhere. */
  private void addHints() {
    unheard.forEach(
        (uart, line) -> {
          if (line.characters() > 0
              && LinFeature.of(ecu).filter(lin -> lin.hasCarried(uart)).isEmpty()) {
            hints.add(
                uart
                    + " sent "
                    + Counts.of(line.characters(), "character")
                    + "; --uart "
                    + uart
                    + "=stdio shows its output");
          }
        });
  }

  /** Closes every link, and then throws the first failure. */
  @Override
  public void close() {
    BridgeException failure = null;
    for (UartLink link : links) {
      try {
        link.close();
      } catch (BridgeException e) {
        failure = failure == null ? e : failure;
      }
    }
    Optional<InputException> unwritten =
        links.stream().flatMap(link -> link.fileFailure().stream()).findFirst();
    links.clear();
    if (unwritten.isPresent()) {
      throw unwritten.get();
    }
    if (failure != null) {
      throw failure;
    }
  }
}
