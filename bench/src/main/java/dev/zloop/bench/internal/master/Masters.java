package dev.zloop.bench.internal.master;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The sections {@code i2c} and {@code spi}: each puts a scripted master on a module's bus. */
public final class Masters {
  private static final Key OWN_ADDRESS =
      Key.of("address", Schema.QUANTITY, "The slave's 7-bit address.");
  private static final Key WRITE = Key.of("write", ScriptReader.BYTES, "The bytes to write.");
  private static final Key READ =
      Key.of(
          "read",
          Schema.QUANTITY,
          "How many bytes to read then; default: as many as are expected.");
  private static final Key ACK =
      Key.of("ack", Schema.SWITCH, "false if the slave must refuse the address or a byte.");
  private static final Key ADDRESS =
      Key.of("i2c.address", Schema.QUANTITY, "The address of entries that give none.");
  private static final Key TIMEOUT =
      Key.of("i2c.timeout", Schema.QUANTITY, "How long the slave may hold SCL low; default: 25ms.");
  private static final ScriptReader I2C =
      new ScriptReader("i2c", "IIC0", "100kHz", OWN_ADDRESS, WRITE, READ, ACK);

  private static final Key SEND =
      Key.of("send", ScriptReader.BYTES, "The bytes to send while SS is low.");
  private static final Key MODE =
      Key.of(
          "spi.mode", Schema.QUANTITY, "0 to 3, with CPOL in bit 1 and CPHA in bit 0; default: 1.");
  private static final Key BITS =
      Key.of("spi.bits", Schema.QUANTITY, "8 or 16 in a frame; default: 8.");
  private static final Key LSB_FIRST = Key.of("spi.lsb-first", Schema.SWITCH, "Send bit 0 first.");
  private static final Key GAP =
      Key.of(
          "spi.gap",
          Schema.QUANTITY,
          "The time after SS changes, and between frames; default: 20us.");
  private static final Key SELECT =
      Key.of("spi.select", Schema.TEXT, "The pin to drive low; default: the module's SS.");
  private static final ScriptReader SPI = new ScriptReader("spi", "SPI0", "1MHz", SEND);

  public static final List<Key> I2C_KEYS = I2C.keys(ADDRESS, TIMEOUT);
  public static final List<Key> SPI_KEYS = SPI.keys(MODE, BITS, LSB_FIRST, GAP, SELECT);

  private static final long DEFAULT_TIMEOUT = Time.millis(25);
  private static final long DEFAULT_GAP = Time.micros(20);
  private static final int MAX_ADDRESS = 0x7F;

  private Masters() {}

  public static Hooks i2c(EcuNode ecu) {
    Config config = ecu.config();
    String origin = origin(config, I2C_KEYS);
    if (origin == null) {
      return new Hooks() {};
    }
    Script script = I2C.read(config, origin, node -> i2cTransfer(node, config));
    long timeout = config.node(TIMEOUT).map(Value::period).orElse(DEFAULT_TIMEOUT);
    String module = config.value(I2C.module).map(Value::text).orElse("IIC0");
    ScriptedMaster master =
        Value.from(
            origin,
            () ->
                attach(
                    ecu,
                    "I2C_MASTER",
                    module,
                    "command",
                    slot -> new I2cMaster(slot, script, timeout)));
    return new Transfers(ecu, I2C, master);
  }

  public static Hooks spi(EcuNode ecu) {
    Config config = ecu.config();
    String origin = origin(config, SPI_KEYS);
    if (origin == null) {
      return new Hooks() {};
    }
    var format =
        new SpiMaster.Format(
            config.node(MODE).map(node -> (int) node.integer(0, 3)).orElse(1),
            config.node(BITS).map(Masters::frameBits).orElse(Byte.SIZE),
            config.node(LSB_FIRST).map(YamlNode::flag).orElse(false),
            config.node(GAP).map(Value::period).orElse(DEFAULT_GAP));
    Script script = SPI.read(config, origin, node -> spiTransfer(node, format.bits()));
    String module = config.value(SPI.module).map(Value::text).orElse("SPI0");
    String select =
        config.value(SELECT).map(Value::text).orElse("SS" + module.replaceFirst("^\\D*", ""));
    return Value.from(
        origin,
        () -> {
          ScriptedMaster master =
              attach(
                  ecu, "SPI_MASTER", module, "frame", slot -> new SpiMaster(slot, script, format));
          ecu.chip()
              .board()
              .output("SPI_MASTER.SS")
              .connect(ecu.chip().pins().find(select).drive());
          return new Transfers(ecu, SPI, master);
        });
  }

  private static @Nullable String origin(Config config, List<Key> keys) {
    for (Key key : keys) {
      Optional<String> origin = config.origin(key);
      if (origin.isPresent()) {
        return origin.get();
      }
    }
    return null;
  }

  private static ScriptedMaster attach(
      EcuNode ecu,
      String name,
      String module,
      String port,
      Function<Slot, ScriptedMaster> constructor) {
    ScriptedMaster master = ecu.chip().attach(name, 0, Map.of(), false, constructor);
    ecu.chip().board().connect(name + "." + port, module + "." + port);
    ecu.chip().board().connect(module + ".reply", name + ".reply");
    return master;
  }

  private static int frameBits(YamlNode node) {
    if (!node.text().matches("8|16")) {
      throw node.isNot("8 or 16");
    }
    return Integer.parseInt(node.text());
  }

  private static Script.Transfer i2cTransfer(YamlNode node, Config config) {
    YamlNode given =
        OWN_ADDRESS
            .in(node)
            .or(() -> config.node(ADDRESS))
            .orElseThrow(
                () -> node.error("a transfer needs an \"address\", here or under \"i2c\""));
    long address = given.integer(0, 0xFF);
    if (address > MAX_ADDRESS) {
      throw given.isNot(
          "a 7-bit address, such as " + Hex.of((int) address >> 1, 2) + " without the read bit");
    }
    List<Integer> sent = ScriptReader.bytes(WRITE, node);
    List<Integer> expected = ScriptReader.bytes(ScriptReader.EXPECT, node);
    int reads =
        READ.in(node)
            .map(count -> (int) count.integer(1, ScriptReader.MAX_BYTES))
            .orElse(expected.size());
    boolean answered = ACK.in(node).map(YamlNode::flag).orElse(true);
    if (!answered && !expected.isEmpty()) {
      throw node.error("a transfer that the slave refuses brings nothing to \"expect\"");
    }
    String name =
        Hex.of((int) address, 2)
            + (sent.isEmpty() ? "" : " write " + Script.spell(sent))
            + (reads == 0 ? "" : " read " + reads);
    requireLength(node, expected, reads);
    return new Script.Transfer(
        ScriptReader.at(node),
        node.origin(),
        name(node, name),
        (int) address,
        sent,
        reads,
        expected,
        answered);
  }

  private static Script.Transfer spiTransfer(YamlNode node, int bits) {
    List<Integer> sent = ScriptReader.bytes(SEND, node);
    if (sent.isEmpty() || sent.size() * Byte.SIZE % bits != 0) {
      throw node.error(
          "an entry has a \"pause\", or whole frames of " + bits + " bits to \"send\"");
    }
    List<Integer> expected = ScriptReader.bytes(ScriptReader.EXPECT, node);
    requireLength(node, expected, sent.size());
    return new Script.Transfer(
        ScriptReader.at(node),
        node.origin(),
        name(node, "send " + Script.spell(sent)),
        0,
        sent,
        0,
        expected,
        true);
  }

  private static void requireLength(YamlNode node, List<Integer> expected, int length) {
    if (!expected.isEmpty() && expected.size() != length) {
      throw node.error(
          "\"expect\" has "
              + Counts.of(expected.size(), "byte")
              + ", but the transfer brings "
              + length
              + "; xx stands for any byte");
    }
  }

  private static String name(YamlNode node, String otherwise) {
    return ScriptReader.NAME.in(node).map(YamlNode::text).orElse(otherwise);
  }
}
