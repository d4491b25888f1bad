package dev.zloop.bench.internal.network;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.database.DbcReader;
import dev.zloop.bench.internal.database.Ldf;
import dev.zloop.bench.internal.database.LdfReader;
import dev.zloop.bus.InputException;
import dev.zloop.ecu.internal.chip.Chip;
import java.nio.file.Path;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The databases that one ECU's configuration names. Their models exist before any wire is laid. */
public final class Networks {
  private @Nullable Network can;
  private @Nullable Network lin;
  private transient @Nullable Ldf ldf;

  /** {@code reads} is told of each file. */
  public Networks(Config config, Chip chip, UnaryOperator<Path> reads, Consumer<String> notes) {
    Optional<Path> dbcFile = file(config, NetworkKeys.CAN).map(reads);
    if (dbcFile.isPresent()) {
      can =
          new Network(
              config, NetworkKeys.CAN, dbcFile.get(), DbcReader.read(dbcFile.get()), chip, notes);
    }
    Optional<Path> ldfFile = file(config, NetworkKeys.LIN).map(reads);
    if (ldfFile.isPresent()) {
      ldf = LdfReader.read(ldfFile.get());
      lin = new Network(config, NetworkKeys.LIN, ldfFile.get(), ldf.database(), chip, notes);
    }
  }

  private static Optional<Path> file(Config config, NetworkKeys keys) {
    keys.all().forEach(key -> requireFile(config, keys, key));
    return config.value(keys.file()).map(Value::inputPath);
  }

  /** Refuses a key that means nothing without a database, if there is none. */
  public static void requireFile(Config config, NetworkKeys keys, Key key) {
    if (config.origin(key).isPresent() && config.origin(keys.file()).isEmpty()) {
      throw InputException.in(
          config.origin(key).get(), "\"" + key.name() + "\" needs \"" + keys.file().name() + "\"");
    }
  }

  public Optional<Network> can() {
    return Optional.ofNullable(can);
  }

  public Optional<Network> lin() {
    return Optional.ofNullable(lin);
  }

  public Optional<Ldf> ldf() {
    return Optional.ofNullable(ldf);
  }
}
