package dev.zloop.bench.internal.wiring;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.board.ReconnectingBoard;
import dev.zloop.bridge.internal.board.SerialAddress;
import dev.zloop.bridge.internal.board.SerialTransport;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bridge.internal.remote.Deferred;
import dev.zloop.bridge.internal.remote.Transport;
import dev.zloop.bridge.internal.serial.OnUnplug;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.time.Duration;

/** A model at the other end of a serial line: a board, or a {@code zloop host}. */
record SerialEntry(String name, SerialTransport.Options options, boolean isBoard) {
  static final Key BOARD =
      Key.of("board", Schema.TEXT, "DEVICE or DEVICE@BAUD of a board that runs the zloop sketch.");
  static final Key SERIAL =
      Key.of(
          "serial", Schema.TEXT, "DEVICE or DEVICE@BAUD of a line to a \"zloop host --serial\".");

  /** So that a board whose line is cut, with no hang-up, is still missed within a second. */
  static final Duration BOARD_TIMEOUT = Duration.ofMillis(800);

  /** Longer than the wait of any Arduino's bootloader. */
  static final Duration START_TIMEOUT = Duration.ofSeconds(10);

  static SerialEntry read(ModelEntry entry, Key key, Duration timeout, Duration startTimeout) {
    YamlNode node = key.in(entry.node()).orElseThrow();
    if (key.equals(BOARD) && !entry.module().type().isEmpty()) {
      throw node.error("a board has no \"type\", and cannot have the name of a module of the part");
    }
    SerialAddress typed = node.as(SerialAddress::parse);
    var place = new SerialAddress(SensorEntry.device(Value.of(node, typed.device())), typed.baud());
    return new SerialEntry(
        entry.name(), new SerialTransport.Options(place, timeout, startTimeout), key.equals(BOARD));
  }

  /** {@code lossEndsRun} is false if the run is to go on without a model that has failed. */
  Transport open(Inbox inbox, boolean lossEndsRun) {
    if (isBoard && inbox.onUnplug() == OnUnplug.RECONNECT) {
      return new ReconnectingBoard(
          name, stop -> new SerialTransport(options, stop, lost -> {}), inbox::isCancelled);
    }
    return new Deferred(
        () ->
            new SerialTransport(
                options,
                inbox::isCancelled,
                lost -> {
                  if (lossEndsRun) {
                    inbox.fail(
                        new BridgeException("model " + name + ": " + lost.getMessage(), lost));
                  }
                }));
  }
}
