package dev.zloop.bench.internal.diagnostics;

import dev.zloop.bench.internal.can.CanIdentifier;
import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.config.Schema;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.database.Ldf;
import dev.zloop.bench.internal.network.Network;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * Reads the entries under {@code diagnostics}. An address, padding or timeout holds for those after
 * it too.
 */
final class RequestReader {
  private static final Key REQUEST =
      Key.of("request", Schema.TEXT, "The bytes to send, such as 22 F1 95.").required();
  private static final Key REPLY =
      Key.of(
          "reply",
          Schema.TEXT,
          "Bytes, ?? for any, text in quotes and ... for more; or none. Default: any positive reply.");
  private static final Key TO =
      Key.of("to", Schema.QUANTITY, "The CAN identifier of requests, in hexadecimal.");
  private static final Key FROM =
      Key.of(
          "from",
          Schema.QUANTITY,
          "That of replies; default: the usual partner of 7E0 to 7E7 or of 18DAxxxx.");
  private static final Key NAD =
      Key.of("nad", Schema.QUANTITY, "A LIN slave's address, or its name in the LDF.");
  private static final Key PADDING =
      Key.of(
          "padding",
          Schema.QUANTITY,
          "The byte that fills CAN frames, in hexadecimal, or none; default: AA.");
  private static final Key AT =
      Key.of(
          "at",
          Schema.QUANTITY,
          "The earliest time to send; default: 100ms for the first, and then at once.");
  private static final Key TIMEOUT =
      Key.of("timeout", Schema.QUANTITY, "How long each frame may take to come; default: 1s.");
  private static final Key NAME = Key.of("name", Schema.TEXT, "What messages call this.");
  static final Key KEY =
      Key.of(
          "diagnostics",
          new Schema.ListOf(
              Schema.section(REQUEST, REPLY, TO, FROM, NAD, PADDING, AT, TIMEOUT, NAME)),
          "Requests to send in order over ISO-TP or LIN, and the replies that must come.");

  private static final int POSITIVE = 0x40;
  private static final int PHYSICAL_ADDRESSING = 0xDA;

  private final EcuNode ecu;
  private DiagnosticRequest.@Nullable Route route;
  private int padding = 0xAA;
  private long earliest = Time.millis(100);
  private long timeout = Time.seconds(1);

  RequestReader(EcuNode ecu) {
    this.ecu = ecu;
  }

  DiagnosticRequest read(YamlNode node) {
    padding = PADDING.in(node).map(given -> given.as(RequestReader::padding)).orElse(padding);
    timeout = TIMEOUT.in(node).map(Value::period).orElse(timeout);
    earliest = AT.in(node).map(given -> given.as(Quantities::duration)).orElse(earliest);
    route = route(node);
    List<Integer> bytes =
        REQUEST.in(node).orElseThrow().as(text -> BytePattern.parse(text).exactly());
    BytePattern reply =
        REPLY
            .in(node)
            .map(given -> given.as(BytePattern::parse))
            .orElseGet(
                () -> BytePattern.parse("%02X ...".formatted(bytes.get(0) + POSITIVE & 0xFF)));
    return new DiagnosticRequest(
        node.origin(),
        NAME.in(node).map(YamlNode::text).orElse(""),
        route,
        bytes,
        reply,
        earliest,
        timeout);
  }

  private DiagnosticRequest.Route route(YamlNode node) {
    Optional<CanFrame> to = TO.in(node).map(given -> given.as(CanIdentifier::parse));
    Optional<CanFrame> from = FROM.in(node).map(given -> given.as(CanIdentifier::parse));
    if (NAD.in(node).isPresent()
        ? to.isPresent() || from.isPresent()
        : to.isEmpty() && from.isPresent()) {
      throw node.error("give \"to\", with or without \"from\", for CAN, or else \"nad\" for LIN");
    }
    if (to.isPresent()) {
      if (ecu.chip().can().isEmpty()) {
        throw node.error(ecu.chip().part() + " has no CAN controller");
      }
      CanFrame reply =
          from.or(() -> usualPartner(to.get()))
              .filter(other -> !other.equals(to.get()))
              .orElseThrow(
                  () -> node.error("give \"from\", the other identifier on which replies come"));
      return new DiagnosticRequest.OverCan(to.get(), reply, padding);
    }
    if (NAD.in(node).isPresent()) {
      return new DiagnosticRequest.OverLin(slave(NAD.in(node).get()));
    }
    if (route != null) {
      return route instanceof DiagnosticRequest.OverCan can
          ? new DiagnosticRequest.OverCan(can.to(), can.from(), padding)
          : route;
    }
    Map<String, Ldf.Slave> slaves = slaves();
    List<String> own = ecu.networks().lin().map(Network::ownNodes).orElse(List.of());
    if (!own.isEmpty()) {
      slaves.keySet().retainAll(own);
    }
    if (slaves.size() != 1) {
      throw node.error("the first request needs \"to\", a CAN identifier, or \"nad\", a LIN slave");
    }
    return new DiagnosticRequest.OverLin(slaves.values().iterator().next());
  }

  /** ISO 15765-4 pairs 7E0 with 7E8, and swaps the two addresses of an extended identifier. */
  private static Optional<CanFrame> usualPartner(CanFrame to) {
    int id = to.id();
    if (to.extended() && (id >> 16 & 0xFF) == PHYSICAL_ADDRESSING) {
      return Optional.of(CanFrame.of(id & ~0xFFFF | Character.reverseBytes((char) id), true));
    }
    return !to.extended() && (id & ~7) == 0x7E0
        ? Optional.of(CanFrame.of(id + 8, false))
        : Optional.empty();
  }

  private Map<String, Ldf.Slave> slaves() {
    Map<String, Ldf.Slave> slaves = new TreeMap<>(String.CASE_INSENSITIVE_ORDER);
    ecu.networks().ldf().ifPresent(ldf -> slaves.putAll(ldf.slaves()));
    return slaves;
  }

  private Ldf.Slave slave(YamlNode given) {
    Map<String, Ldf.Slave> slaves = slaves();
    Ldf.Slave named = slaves.get(given.text());
    if (named != null) {
      return named;
    }
    if (Quantities.integer(given.text()).isEmpty() && !slaves.isEmpty()) {
      throw given.isNot("a number, or one of " + String.join(", ", slaves.keySet()));
    }
    int nad = (int) given.integer(1, 0xFF);
    return slaves.values().stream()
        .filter(slave -> slave.nad() == nad)
        .findFirst()
        .orElse(new Ldf.Slave(nad, Ldf.Slave.DEFAULT_REPLY_DELAY, 0));
  }

  private static int padding(String text) {
    if (!text.matches("(?i)none|(0x)?\\p{XDigit}{1,2}")) {
      throw new InputException("\"" + text + "\" is not a byte such as AA, or none");
    }
    return text.equalsIgnoreCase("none")
        ? -1
        : Integer.parseInt(text.replaceFirst("0[xX]", ""), 16);
  }
}
