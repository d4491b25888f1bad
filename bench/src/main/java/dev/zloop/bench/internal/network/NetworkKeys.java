package dev.zloop.bench.internal.network;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import java.util.List;
import java.util.Locale;

/** The keys that a CAN database and a LIN database have in common. */
public record NetworkKeys(String bus, Key file, Key node, Key play, Key values) {
  public static final NetworkKeys CAN = of("can", "dbc");
  public static final NetworkKeys LIN = of("lin", "ldf");

  private static NetworkKeys of(String bus, String format) {
    return new NetworkKeys(
        bus.toUpperCase(Locale.ROOT),
        Key.of(
                bus + "." + format,
                Schema.TEXT,
                "A database, whose signals become ports called MESSAGE.SIGNAL.")
            .flag("FILE", "--" + format),
        Key.of(
            bus + ".node",
            new Schema.ListOf(Schema.TEXT),
            "The database's nodes that the firmware is. The bench plays all others."),
        Key.of(
            bus + ".play",
            new Schema.ListOf(Schema.TEXT),
            "Nodes or messages for the bench to play, beside those whose signals it drives."),
        Key.of(
            bus + ".values", new Schema.Named(Schema.TEXT), "Values to send, by MESSAGE.SIGNAL."));
  }

  public List<Key> all() {
    return List.of(file, node, play, values);
  }
}
