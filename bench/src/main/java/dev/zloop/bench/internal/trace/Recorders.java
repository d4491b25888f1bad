package dev.zloop.bench.internal.trace;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bench.internal.output.RunFiles;
import dev.zloop.bench.internal.probe.Probe;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.chip.Pins;
import dev.zloop.ecu.run.Stop;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The instruction trace, the waveforms and the listing of translations of one ECU. */
public final class Recorders implements Hooks {
  private static final Key VCD =
      Key.of("outputs.vcd", Schema.TEXT, "Write pins, interrupt lines and the IPL as waveforms.")
          .flag("FILE", "--vcd");
  private static final Key TRACE =
      Key.of("outputs.trace", Schema.TEXT, "Write each executed instruction.")
          .flag("FILE", "--trace");

  private static final Key TRANSLATIONS =
      Key.of(
              "outputs.translations",
              Schema.TEXT,
              "Write the JVM bytecode that hot code is translated to.")
          .flag("FILE", "--translations");
  public static final List<Key> KEYS = List.of(VCD, TRACE, TRANSLATIONS);

  private static final int IPL_BITS = 3;

  private final EcuNode ecu;
  private final transient RunFiles files;
  private final Optional<Path> vcdName;
  private final Optional<Path> traceName;
  private final Optional<Path> translationsName;
  private transient @Nullable Waveforms waveforms;
  private transient @Nullable InstructionTrace trace;

  public Recorders(EcuNode ecu) {
    this.ecu = ecu;
    files = ecu.bench().files();
    vcdName = ecu.config().value(VCD).map(files::writes);
    traceName = ecu.config().value(TRACE).map(files::writes);
    translationsName = ecu.config().value(TRANSLATIONS).map(files::writes);
  }

  @Override
  public void open() {
    trace =
        traceName.map(name -> InstructionTrace.start(ecu.chip(), files.open(name))).orElse(null);
    translationsName.ifPresent(name -> ecu.chip().cpu().listTranslations(files.open(name)::write));
    waveforms = vcdName.map(name -> startWaveforms(files.open(name))).orElse(null);
  }

  private Waveforms startWaveforms(OutputFile file) {
    Chip chip = ecu.chip();
    Board board = chip.board();
    Map<String, Wire<?>> pins = new LinkedHashMap<>();
    chip.pins().all().forEach(pad -> pins.put(pad.name(), pad.level()));
    Map<String, Wire<?>> requests = new LinkedHashMap<>();
    requests.put("xirq", board.input("CPU.xirq"));
    board
        .slot("INT")
        .inputs()
        .forEach(
            (name, line) -> {
              if (line.source().isPresent()) {
                requests.put(name, line);
              }
            });
    Map<String, Wire<?>> cpu = new LinkedHashMap<>();
    cpu.put("IPL", board.output("CPU.ipl"));
    cpu.put("WAI", board.output("CPU.waiting"));
    cpu.put("STOP", board.output("CPU.stopped"));
    var dump = new Waveforms(file, board.scheduler());
    dump.scope("pins", pins, 0);
    dump.scope("interrupts", requests, 0);
    dump.scope("cpu", cpu, IPL_BITS);
    benchPorts().forEach((model, ports) -> dump.scope(model, ports, Integer.SIZE));
    dump.start();
    return dump;
  }

  /** By model, the ports of those that the bench adds, and the ends of its wires but for pins. */
  private Map<String, Map<String, Wire<?>>> benchPorts() {
    Set<Wire<?>> ports = new LinkedHashSet<>();
    for (String name : ecu.models().added()) {
      Slot slot = ecu.chip().board().slot(name);
      ports.addAll(slot.outputs().values());
      ports.addAll(slot.inputs().values());
    }
    Stream.concat(ecu.networks().can().stream(), ecu.networks().lin().stream())
        .forEach(network -> ports.addAll(network.usedOutputs()));
    ports.addAll(ecu.wires().ends());
    for (Pins.Pad pad : ecu.chip().pins().all()) {
      ports.remove(pad.level());
      ports.remove(pad.drive());
    }
    Map<String, Map<String, Wire<?>>> scopes = new LinkedHashMap<>();
    for (Wire<?> port : ports) {
      if (Probe.Signal.isNumeric(port.type())) {
        String[] name = port.name().split("\\.", 2);
        Map<String, Wire<?>> scope = scopes.computeIfAbsent(name[0], key -> new LinkedHashMap<>());
        scope.put(scope.containsKey(name[1]) ? name[1] + "_in" : name[1], port);
      }
    }
    return scopes;
  }

  @Override
  public void finish(Stop stop) {
    if (waveforms != null) {
      waveforms.finish();
    }
    if (trace != null) {
      trace.finish();
    }
  }
}
