package dev.zloop.bench.internal.serve;

import dev.zloop.bench.internal.Cancellation;
import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.Terminal;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bridge.internal.board.SerialAddress;
import dev.zloop.bridge.internal.board.SerialHost;
import dev.zloop.bridge.internal.fmi.Fmu;
import dev.zloop.bridge.internal.grpc.GrpcServer;
import dev.zloop.bridge.internal.host.Catalog;
import dev.zloop.bridge.internal.launch.Launched;
import dev.zloop.bridge.internal.remote.PeerText;
import dev.zloop.bus.InputException;
import java.io.PrintStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Serves a model to benches in other processes. */
public final class Hosting {
  private Hosting() {}

  /** Serves a fresh instance of {@code model} on each connection, until it is told to end. */
  public static ExitStatus serve(
      String model, Listener listener, Terminal terminal, Cancellation cancellation) {
    withCatalog(
        model,
        terminal,
        catalog -> {
          GrpcServer server = GrpcServer.host(listener.options(), catalog);
          cancellation.onRequest(server::close);
          Listener.announceAndWait(server, terminal);
        });
    return cancellation.isRequested() ? ExitStatus.INTERRUPTED : ExitStatus.AS_ASKED;
  }

  /** As {@link #serve}, for each conversation on the serial port {@code DEVICE[@BAUD]}. */
  public static ExitStatus serveSerial(
      String model, String port, Listener listener, Terminal terminal, Cancellation cancellation) {
    if (!listener.equals(new Listener(null, null, null, null, false))) {
      throw new InputException("--serial takes no address, TLS or token; those are for gRPC");
    }
    SerialAddress place = Value.from("--serial " + port, () -> SerialAddress.parse(port));
    withCatalog(
        model,
        terminal,
        catalog -> {
          try (var host = new SerialHost(place, catalog)) {
            cancellation.onRequest(host::close);
            new PrintStream(terminal.console().out(), true, StandardCharsets.UTF_8)
                .println(Launched.ANNOUNCEMENT + place.device() + "@" + place.baud());
            host.serve();
          }
        });
    return ExitStatus.INTERRUPTED;
  }

  private static void withCatalog(String model, Terminal terminal, Consumer<Catalog> serving) {
    if (!Fmu.isNamedBy(model)) {
      serving.accept(Catalog.installed().only(model));
      return;
    }
    Path temporary = Path.of(System.getProperty("java.io.tmpdir"));
    try (var fmu =
        new Fmu(Path.of(model), temporary, note -> terminal.log(PeerText.printable(note)))) {
      serving.accept(Catalog.of(fmu));
    }
  }
}
