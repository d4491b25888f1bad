package dev.zloop.bench.internal.lin;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.database.Ldf;
import dev.zloop.bench.internal.network.NetworkKeys;
import dev.zloop.bench.internal.network.Networks;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.Drive;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.chip.Pins;
import dev.zloop.ecu.internal.yaml.YamlNode;
import dev.zloop.peripherals.internal.lin.LinEvent;
import dev.zloop.peripherals.internal.lin.LinMaster;
import dev.zloop.peripherals.internal.lin.LinMonitor;
import dev.zloop.peripherals.internal.lin.LinProtocol;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/** Puts a monitor, and a master if there is a schedule, on the LIN pin of one ECU. */
public final class LinFeature implements Hooks {
  private static final Key PIN =
      Key.of("lin.pin", Schema.TEXT, "The bus pin: LIN, or the name of a lin-transceiver model.");
  private static final Key BAUD =
      Key.of("lin.baud", Schema.QUANTITY, "The LIN bus's rate; default: 19200.")
          .flag("RATE", "--lin-baud");
  private static final Key LOG =
      Key.of("lin.log", Schema.TEXT, "Write every LIN frame as CSV; - is standard output.")
          .flag("FILE", "--lin-log");
  public static final List<Key> KEYS =
      List.of(
          PIN,
          BAUD,
          ScheduleReader.CHECKSUM,
          ScheduleReader.SLOT,
          ScheduleReader.START,
          ScheduleReader.ROUNDS,
          ScheduleReader.SCHEDULE,
          LOG,
          NetworkKeys.LIN.file(),
          NetworkKeys.LIN.node(),
          NetworkKeys.LIN.play(),
          NetworkKeys.LIN.values(),
          LinNetwork.TABLE);

  private static final int DEFAULT_BAUD = 19_200;
  private static final int SLOWEST = 1000;
  private static final int FASTEST = 250_000;

  private final transient EcuNode ecu;
  private final transient boolean printsLog;
  private final transient Optional<Path> logPath;
  private final transient List<Consumer<LinEvent>> observers = new ArrayList<>();
  private final transient Set<String> warned = new HashSet<>();
  private final Map<LinEvent.Status, Long> counts = new TreeMap<>();
  private final Set<String> carried = new HashSet<>();

  private final long bitTime;
  private final LinMonitor monitor;
  private @Nullable LinMaster master;
  private final @Nullable LinNetwork network;
  private boolean pollsForReplies;

  private LinFeature(EcuNode ecu) {
    this.ecu = ecu;
    Config config = ecu.config();
    Chip chip = ecu.chip();
    bitTime =
        Time.seconds(1)
            / config
                .value(BAUD)
                .map(rate -> rate.as(LinFeature::baud))
                .orElse(ecu.networks().ldf().map(Ldf::baud).orElse(DEFAULT_BAUD));
    Networks.requireFile(config, NetworkKeys.LIN, LinNetwork.TABLE);
    network =
        ecu.networks()
            .ldf()
            .map(ldf -> new LinNetwork(ldf, ecu.networks().lin().orElseThrow(), config, bitTime))
            .orElse(null);
    Optional<LinMaster.Schedule> schedule = ScheduleReader.read(config, bitTime, network);
    printsLog = config.value(LOG).filter(name -> name.text().equals("-")).isPresent();
    logPath = config.value(LOG).filter(name -> !printsLog).map(ecu.bench().files()::writes);
    String origin = origin(config).orElseThrow();
    monitor = Value.from(origin, () -> attachMonitor(chip, findPin(config, chip)));
    schedule.ifPresent(given -> Value.from(origin, () -> attachMaster(given)));
  }

  /** The ECU's bus, if the configuration says anything about it. */
  public static Optional<LinFeature> of(EcuNode ecu) {
    return origin(ecu.config())
        .map(origin -> ecu.chip().extension(LinFeature.class, chip -> new LinFeature(ecu)));
  }

  public static Hooks create(EcuNode ecu) {
    return of(ecu).map(Hooks.class::cast).orElse(new Hooks() {});
  }

  /** Whether the bus has ever followed this UART's transmit pin down. */
  public boolean hasCarried(String uart) {
    return carried.contains(uart);
  }

  private static Optional<String> origin(Config config) {
    return KEYS.stream().flatMap(key -> config.origin(key).stream()).findFirst();
  }

  private static int baud(String text) {
    long baud = Quantities.integer(text.replaceFirst("(?i)\\s*(baud|bd|bit/s|bps)$", "")).orElse(0);
    if (baud < SLOWEST || baud > FASTEST) {
      throw new InputException(
          "\"" + text + "\" is not a LIN baud rate from 1000 to 250000, such as 19200");
    }
    return (int) baud;
  }

  private static Pins.Pad findPin(Config config, Chip chip) {
    if (config.value(PIN).isEmpty() && !chip.pins().resembles("LIN")) {
      throw new InputException(
          chip.part()
              + " has no LINPHY; add a model of type lin-transceiver, and give its name as \"pin\" under \"lin\"");
    }
    return chip.pins().find(config.value(PIN).map(Value::text).orElse("LIN"));
  }

  private LinMonitor attachMonitor(Chip chip, Pins.Pad pin) {
    LinMonitor attached =
        chip.attach(
            "LIN_MONITOR", 0, Map.of(), false, slot -> new LinMonitor(slot, bitTime, this::see));
    pin.level().connect(chip.board().input("LIN_MONITOR.bus"));
    for (String uart : chip.board().uarts()) {
      Wire<?> transmitPin = chip.board().slot(uart).outputs().get("TXD");
      if (transmitPin != null) {
        pin.level()
            .watch(
                recessive -> {
                  if (!recessive && transmitPin.get() == Drive.LOW) {
                    carried.add(uart);
                  }
                });
      }
    }
    return attached;
  }

  private LinMaster attachMaster(LinMaster.Schedule schedule) {
    Chip chip = ecu.chip();
    master =
        chip.attach(
            "LIN_MASTER", 0, Map.of(), false, slot -> new LinMaster(slot, schedule, monitor));
    chip.board().output("LIN_MASTER.drive").connect(findPin(ecu.config(), chip).drive());
    return master;
  }

  /** Carries out an entry such as a schedule has, as soon as the bus is free. */
  public void insert(YamlNode entry) {
    master().insert(ScheduleReader.slot(ecu.config(), bitTime, entry));
  }

  /** Makes the bench the master now, for one who will insert diagnostic frames during the run. */
  public void prepareForDiagnostics() {
    master();
    pollsForReplies = true;
  }

  /** Inserts a master request, or with no data the header of a slave response. */
  public void insertDiagnostic(List<Integer> data) {
    master()
        .insert(
            LinNetwork.diagnostic(
                data.isEmpty() ? LinProtocol.SLAVE_RESPONSE : LinProtocol.MASTER_REQUEST,
                data,
                diagnosticSlot()));
  }

  public long diagnosticSlot() {
    return ScheduleReader.usualSlot(LinProtocol.longestFrame(LinProtocol.MAX_BYTES, bitTime));
  }

  private LinMaster master() {
    return master != null ? master : attachMaster(new LinMaster.Schedule(bitTime, 0, 0, List.of()));
  }

  public void observe(Consumer<LinEvent> observer) {
    observers.add(observer);
  }

  /** Such as {@code no-response: no node answered}, or {@code ok (01 A2)}. */
  public static String describe(LinEvent event) {
    return event.status()
        + (event.data().isEmpty() ? "" : " (" + LinProtocol.spell(event.data()) + ")")
        + (event.detail().isEmpty() ? "" : ": " + event.detail());
  }

  private void see(LinEvent event) {

    counts.merge(event.status(), 1L, Long::sum);
    if (network != null) {
      network.receive(event);
    }
    observers.forEach(observer -> observer.accept(event));
    boolean mayBeSilent =
        (pollsForReplies && event.id() == LinProtocol.SLAVE_RESPONSE)
            || (network != null && network.isOptional(event.id()));
    if (event.isProblem()
        && !(mayBeSilent && event.status() == LinEvent.Status.NO_RESPONSE)
        && warned.add(event.id() + " " + event.status())) {
      String subject = event.id() == LinEvent.NO_ID ? "LIN" : "LIN frame " + Hex.of(event.id(), 2);
      ecu.report(Diagnostic.warning(subject + ": " + describe(event)).withTime(event.start()));
    }
  }

  @Override
  public void open() {
    if (printsLog) {
      logTo(ecu.bench().terminal()::print);
    }
    logPath.map(ecu.bench().files()::open).ifPresent(file -> logTo(file::write));
  }

  private void logTo(Consumer<String> log) {
    log.accept("start_s,end_s,id,status,data\n");
    observe(
        event ->
            log.accept(
                String.join(
                    ",",
                    Quantities.seconds(event.start()),
                    Quantities.seconds(event.end()),
                    event.id() == LinEvent.NO_ID ? "" : Hex.of(event.id(), 2),
                    event.status().toString(),
                    LinProtocol.spell(event.data()) + "\n")));
  }

  @Override
  public void report(Map<String, Object> report) {
    Map<String, Object> section = new LinkedHashMap<>();
    counts.forEach((status, count) -> section.put(status.toString().replace('-', '_'), count));
    report.put("lin", section);
  }

  @Override
  public List<String> notes() {
    List<String> notes = new ArrayList<>(network == null ? List.of() : network.notes());
    notes.add(
        "LIN: "
            + (counts.isEmpty()
                ? "no frames"
                : counts.entrySet().stream()
                    .map(each -> each.getKey() + " " + each.getValue())
                    .collect(Collectors.joining(", "))));
    return notes;
  }
}
