package dev.zloop.bench.internal.wiring;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bridge.internal.fmi.Fmu;
import dev.zloop.bridge.internal.grpc.Address;
import dev.zloop.bridge.internal.grpc.ClientOptions;
import dev.zloop.bridge.internal.grpc.GrpcTransport;
import dev.zloop.bridge.internal.grpc.Token;
import dev.zloop.bridge.internal.host.Catalog;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.launch.JavaCommand;
import dev.zloop.bridge.internal.launch.Launch;
import dev.zloop.bridge.internal.remote.Deferred;
import dev.zloop.bridge.internal.remote.RemoteOptions;
import dev.zloop.bridge.internal.remote.Transport;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.yaml.YamlNode;
import dev.zloop.ecu.internal.yaml.YamlScalar;
import java.io.File;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.UUID;
import java.util.function.BooleanSupplier;
import java.util.function.Consumer;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Where a model in another process lives, and how it is reached. */
final class RemoteEntry {
  private static final Key REMOTE =
      Key.of("remote", Schema.SWITCH, "Run the model in a \"zloop host\" that zloop starts.");
  private static final Key LAUNCH =
      Key.of(
          "launch",
          new Schema.ListOf(Schema.TEXT),
          "A program and its arguments, started in this file's folder with no shell.");
  private static final Key GRPC =
      Key.of("grpc", Schema.QUANTITY, "HOST:PORT of a server that is already running.");
  private static final Key FMU = Key.of("fmu", Schema.TEXT, "An FMU, run in a process of its own.");

  private static final Key TIMEOUT =
      Key.of(
          "timeout",
          Schema.QUANTITY,
          "How long a reply may take; default: 5s, or 800ms for a board.");
  private static final Key START_TIMEOUT =
      Key.of(
          "start-timeout",
          Schema.QUANTITY,
          "How long it may take to start; default: 30s, or 10s on a serial line.");
  private static final Key ON_FAILURE =
      Key.of(
          "on-failure",
          Schema.choice("stop", "machine-exception"),
          "End the run with status 3, or make accesses to the failed model illegal.");
  private static final Key TLS =
      Key.of("tls", Schema.TEXT, "With grpc: true, or a PEM file of the certificates to trust.");
  private static final Key TOKEN_FILE =
      Key.of("token-file", Schema.TEXT, "With grpc: a file that holds the server's token.");
  private static final Key TOKEN_ENV =
      Key.of("token-env", Schema.TEXT, "With grpc: an environment variable that holds the token.");

  static final List<Key> KEYS =
      List.of(
          REMOTE,
          LAUNCH,
          GRPC,
          FMU,
          SerialEntry.BOARD,
          SerialEntry.SERIAL,
          ModelEntry.STEP,
          TIMEOUT,
          START_TIMEOUT,
          ON_FAILURE,
          TLS,
          TOKEN_FILE,
          TOKEN_ENV);

  /** By name, since the command line depends on this module. */
  private static final String MAIN_CLASS = "dev.zloop.cli.internal.Main";

  private static final Duration DEFAULT_START_TIMEOUT = Duration.ofSeconds(30);

  private final String name;
  private final RemoteOptions options;
  private final List<Path> inputs = new ArrayList<>();
  private final ClientOptions client;
  private @Nullable Address address;
  private @Nullable Launch launch;
  private @Nullable SerialEntry serial;

  /** Empty for a model in this process. One that is {@code replayed} needs no credentials. */
  static Optional<RemoteEntry> read(ModelEntry entry, Set<String> means, boolean replayed) {
    YamlNode node = entry.node();
    List<Key> places = new ArrayList<>();
    if (node instanceof YamlScalar || REMOTE.in(node).map(YamlNode::flag).orElse(false)) {
      places.add(REMOTE);
    }
    Stream.of(LAUNCH, GRPC, FMU, SerialEntry.BOARD, SerialEntry.SERIAL)
        .filter(key -> key.in(node).isPresent())
        .forEach(places::add);
    if (places.size() > 1) {
      throw node.error(
          "a model lives in one place: give one of remote, launch, grpc, fmu, board and serial");
    }
    if (entry.module().type().isEmpty() && (places.isEmpty() || places.contains(REMOTE))) {
      throw node.error(
          "the part has no module "
              + entry.name()
              + ", so this needs a type, launch, grpc, fmu, board or serial"
              + entry.hint());
    }
    if (!places.contains(GRPC)) {
      refuse(node, "a model with \"grpc\"", TLS, TOKEN_FILE, TOKEN_ENV);
    }
    if (places.isEmpty() || places.contains(GRPC)) {
      refuse(node, "a model whose process zloop starts, or one on a serial line", START_TIMEOUT);
    }
    if (places.isEmpty()) {
      refuse(node, "a model in another process", TIMEOUT, ON_FAILURE);
    }
    return places.stream().findFirst().map(place -> new RemoteEntry(entry, place, means, replayed));
  }

  private static void refuse(YamlNode node, String owner, Key... keys) {
    for (Key key : keys) {
      if (key.in(node).isPresent()) {
        throw key.in(node).get().error("\"" + key.name() + "\" is only for " + owner);
      }
    }
  }

  private RemoteEntry(ModelEntry entry, Key place, Set<String> means, boolean replayed) {
    YamlNode node = entry.node();
    name = entry.name();
    boolean board = place.equals(SerialEntry.BOARD);
    Duration timeout =
        TIMEOUT
            .in(node)
            .map(RemoteEntry::wallTime)
            .orElse(board ? SerialEntry.BOARD_TIMEOUT : RemoteOptions.DEFAULT.timeout());
    Optional<Duration> startTimeout = START_TIMEOUT.in(node).map(RemoteEntry::wallTime);
    options =
        RemoteOptions.DEFAULT
            .withType(board ? "board" : entry.module().type())
            .withStep(entry.step())
            .withMeans(means)
            .withMachineException(
                ON_FAILURE.in(node).filter(how -> !how.text().equalsIgnoreCase("stop")).isPresent())
            .withTimeout(timeout);
    if (board || place.equals(SerialEntry.SERIAL)) {
      serial =
          SerialEntry.read(entry, place, timeout, startTimeout.orElse(SerialEntry.START_TIMEOUT));
      client = new ClientOptions(timeout, false, null, null);
      return;
    }
    if (place.equals(GRPC)) {
      address = GRPC.in(node).orElseThrow().as(Address::parse);
      client =
          replayed ? new ClientOptions(timeout, false, null, null) : credentials(node, timeout);
      return;
    }
    // A secret of this run's own keeps other users of the machine away from the process.
    String secret = UUID.randomUUID().toString();
    client = new ClientOptions(timeout, false, null, new Token(secret));
    List<String> command = command(entry, place);
    Path folder =
        (place.equals(LAUNCH) ? Path.of(node.file()).resolveSibling("") : Path.of(""))
            .toAbsolutePath();
    Duration toStart = startTimeout.orElse(DEFAULT_START_TIMEOUT);
    launch =
        Value.from(
            node.origin(),
            () -> new Launch(command, folder, Map.of(Peers.TOKEN_VARIABLE, secret), toStart));
  }

  static Duration wallTime(YamlNode node) {
    long time = node.as(Quantities::duration);
    if (time < Time.millis(1)) {
      throw node.isNot("at least 1ms");
    }
    return Duration.ofNanos(time / Time.nanos(1));
  }

  private List<String> command(ModelEntry entry, Key place) {
    if (place.equals(LAUNCH)) {
      YamlNode given = LAUNCH.in(entry.node()).orElseThrow();
      if (given instanceof YamlScalar && given.text().contains(" ")) {
        throw given.isNot("a list such as [python3, plant.py], since no shell splits it");
      }
      // The program, and whichever of its arguments are files.
      Schema.items(given).forEach(this::noteIfFile);
      return Schema.items(given).stream().map(YamlNode::text).toList();
    }
    String hosted =
        place.equals(FMU)
            ? fmu(FMU.in(entry.node()).orElseThrow())
            : Value.from(
                entry.node().origin(),
                () -> Catalog.installed().only(entry.module().type()).types().get(0));
    return JavaCommand.of(List.of(), MAIN_CLASS, List.of("host", hosted));
  }

  /** Checked here, so that a wrong file is bad input instead of a host that fails to start. */
  private String fmu(YamlNode fileName) {
    if (!Fmu.isNamedBy(fileName.text())) {
      throw fileName.isNot("a file whose name ends in .fmu");
    }
    Path file = input(fileName);
    return fileName.as(
        typed -> {
          Fmu.check(file);
          return file.toAbsolutePath().toString();
        });
  }

  private ClientOptions credentials(YamlNode node, Duration timeout) {
    Token token = null;
    if (TOKEN_FILE.in(node).isPresent()) {
      refuse(node, "a model with no \"token-file\"", TOKEN_ENV);
      YamlNode given = TOKEN_FILE.in(node).get();
      Path file = input(given);
      token = given.as(typed -> new Token(InputFile.text(file, 1)));
    } else if (TOKEN_ENV.in(node).isPresent()) {
      token = TOKEN_ENV.in(node).get().as(RemoteEntry::tokenIn);
    }
    YamlNode tls = TLS.in(node).orElse(null);
    if (tls == null || tls.text().matches("(?i)true|false|yes|no|on|off")) {
      return new ClientOptions(timeout, tls != null && tls.flag(), null, token);
    }
    return new ClientOptions(timeout, true, input(tls), token);
  }

  private static Token tokenIn(String variable) {
    String text = System.getenv(variable);
    if (text == null) {
      throw new InputException("the environment variable " + variable + " is not set");
    }
    return new Token(text);
  }

  private void noteIfFile(YamlNode argument) {
    File folder = Path.of(argument.file()).resolveSibling("").toAbsolutePath().toFile();
    String whole = argument.text();
    // A file may also be the value in --option=FILE.
    for (String text : List.of(whole, whole.substring(whole.indexOf('=') + 1))) {
      var named = new File(text);
      File found = named.isAbsolute() ? named : new File(folder, text);
      // Unlike a Path, a File can be made of any text.
      if (found.isFile()) {
        inputs.add(found.toPath());
      }
    }
  }

  private Path input(YamlNode fileName) {
    Path file = Value.of(fileName).inputPath();
    inputs.add(file);
    return file;
  }

  RemoteOptions options() {
    return options;
  }

  boolean isBoard() {
    return serial != null && serial.isBoard();
  }

  List<Path> inputs() {
    return inputs;
  }

  /**
   * Starts the process, if there is one to start. {@code output} takes the lines that it prints.
   */
  Transport open(Inbox inbox, Consumer<String> output) {
    if (serial != null) {
      return serial.open(inbox, !options.machineException());
    }
    BooleanSupplier cancelled = inbox::isCancelled;
    return launch != null
        ? launch.start(name, client, cancelled, output)
        : new Deferred(() -> GrpcTransport.to(Objects.requireNonNull(address), client, cancelled));
  }
}
