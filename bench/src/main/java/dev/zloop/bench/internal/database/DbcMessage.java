package dev.zloop.bench.internal.database;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.text.Quantities;
import java.math.BigDecimal;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** A message of a DBC file, whose statements are spread over the whole file. */
final class DbcMessage {
  static final String FRAME_FORMAT = "VFrameFormat";

  /** Where Vector's editor keeps the signals that are in no message. */
  private static final String NO_MESSAGE = "VECTOR__INDEPENDENT_SIG_MSG";

  private static final long EXTENDED_FLAG = 0x80000000L;
  private static final int MAX_STANDARD_ID = 0x7FF;
  private static final int MAX_EXTENDED_ID = 0x1FFFFFFF;
  private static final int MAX_NESTING = 16;
  private static final double MAX_MILLIS = 86_400_000;

  /** A signal as far as it is known. */
  static final class Draft {
    final String name;
    final Map<String, String> attributes = new HashMap<>();
    Signal.Place place = new Signal.Place(0, 0, false);
    Encoding.Kind kind = Encoding.Kind.UNSIGNED;
    Encoding.Scale scale = Encoding.PLAIN.scales().get(0);
    String unit = "";
    Map<Long, String> names = Map.of();
    boolean isMultiplexer;

    /** Empty for the message's only one. */
    String multiplexer = "";

    List<Signal.Range> ranges = List.of();

    Draft(String name) {
      this.name = name;
    }
  }

  final Set<String> senders = new LinkedHashSet<>();
  final Map<String, String> attributes = new HashMap<>();
  private final long id;
  private final String name;
  private final int length;
  private final List<Draft> drafts = new ArrayList<>();
  private final Map<String, Draft> byName = new HashMap<>();
  private final List<Draft> topMultiplexers = new ArrayList<>();

  DbcMessage(long id, String name, int length) {
    this.id = id;
    this.name = name;
    this.length = length;
  }

  void add(Draft signal) {
    drafts.add(signal);
    byName.putIfAbsent(signal.name, signal);
    if (signal.isMultiplexer && signal.ranges.isEmpty()) {
      topMultiplexers.add(signal);
    }
  }

  Draft signal(String signalName) {
    return byName.getOrDefault(signalName, new Draft(signalName));
  }

  /** {@code leftOut} takes a reason and a name. */
  Optional<Message> finish(
      Map<String, String> defaults, List<String> formats, BiConsumer<String, String> leftOut) {
    UnaryOperator<String> attribute =
        key -> attributes.getOrDefault(key, defaults.getOrDefault(key, ""));
    String longName = longName(attributes.get("SystemMessageLongSymbol"), name);
    String format = attribute.apply(FRAME_FORMAT);
    if (format.matches("\\d{1,3}")) {
      int index = Integer.parseInt(format);
      // Vector's own list has the two kinds of FD frame at 14 and 15.
      format = index < formats.size() ? formats.get(index) : index >= 14 ? "_FD" : "";
    }
    long bare = id & ~EXTENDED_FLAG;
    if (name.equals(NO_MESSAGE)) {
      return Optional.empty();
    }
    if (format.endsWith("_FD") || length > Long.BYTES || bare > MAX_EXTENDED_ID) {
      leftOut.accept(
          bare > MAX_EXTENDED_ID
              ? "the identifier has more than 29 bits"
              : "CAN FD, or longer than 8 bytes",
          longName);
      return Optional.empty();
    }
    Map<String, Signal> signals = new LinkedHashMap<>();
    for (Draft draft : drafts) {
      try {
        Signal signal = finish(draft, defaults, 0);
        if (signals.putIfAbsent(signal.name(), signal) != null) {
          throw new InputException("a second signal of that name");
        }
      } catch (InputException e) {
        leftOut.accept(String.valueOf(e.getMessage()), longName + "." + draft.name);
      }
    }
    return Optional.of(
        new Message(
            longName,
            (int) bare,
            id > MAX_STANDARD_ID,
            length,
            List.copyOf(senders),
            time(attribute.apply("GenMsgCycleTime")),
            time(attribute.apply("GenMsgStartDelayTime")),
            List.copyOf(signals.values())));
  }

  /** The format has room for 32 characters, so a longer name is an attribute. */
  private static String longName(@Nullable String given, String brief) {
    return given != null && given.matches("\\w{1,256}") ? given : brief;
  }

  private static long time(String millis) {
    double value = Quantities.decimal(millis).map(BigDecimal::doubleValue).orElse(0.0);
    return value < 0.01 ? 0 : Math.round(Math.min(value, MAX_MILLIS) * Time.millis(1));
  }

  private Signal finish(Draft draft, Map<String, String> defaults, int depth) {
    int size = draft.place.size();
    if (size == 0 || draft.place.offset() + size > length * Byte.SIZE) {
      throw new InputException("not within its message's length");
    }
    if (draft.kind == Encoding.Kind.FLOAT && size != Float.SIZE && size != Double.SIZE) {
      throw new InputException("a float of neither 32 nor 64 bits");
    }
    Signal.Selection selection = null;
    if (!draft.ranges.isEmpty()) {
      Draft multiplexer =
          draft.multiplexer.isEmpty() && topMultiplexers.size() == 1
              ? topMultiplexers.get(0)
              : byName.get(draft.multiplexer);
      if (multiplexer == null || depth == MAX_NESTING) {
        throw new InputException("multiplexed, with no one multiplexer");
      }
      selection = new Signal.Selection(finish(multiplexer, defaults, depth + 1), draft.ranges);
    }
    BigDecimal start =
        Quantities.decimal(
                draft.attributes.getOrDefault(
                    "GenSigStartValue", defaults.getOrDefault("GenSigStartValue", "")))
            .orElse(BigDecimal.ZERO);
    boolean isFloat = draft.kind == Encoding.Kind.FLOAT;
    Map<Long, String> names = isFloat ? new LinkedHashMap<>() : draft.names;
    if (isFloat) {
      draft.names.forEach((value, label) -> names.put(Encoding.floatBits(value, size), label));
    }
    return new Signal(
        longName(draft.attributes.get("SystemSignalLongSymbol"), draft.name),
        draft.place,
        new Encoding(draft.kind, List.of(draft.scale), draft.unit, names),
        isFloat ? Encoding.floatBits(start.doubleValue(), size) : start.longValue(),
        selection);
  }
}
