package dev.zloop.bridge.internal.sensor;

import com.google.protobuf.ByteString;
import com.google.protobuf.InvalidProtocolBufferException;
import dev.zloop.bridge.internal.inbox.Inbox;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.proto.v1.SensorInput;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;

/**
 * A model with a number output for each field of a sensor's lines. All that it does and says
 * follows from its input alone, wall-clock times included, so a replay repeats it.
 */
public final class TextSensor implements Peripheral, Inbox.Recipient, AutoCloseable {
  private static final int MAX_QUOTE_LENGTH = 120;

  private final PeripheralContext context;
  private final transient SensorSpec spec;
  private final List<Field> fields = new ArrayList<>();
  private final LineSplitter splitter = new LineSplitter(this::read, this::count);
  private final LineParser parser;
  private final Map<Skip, Long> skipped = new EnumMap<>(Skip.class);
  private transient Consumer<String> user = message -> {};
  private transient @Nullable SensorPort port;
  private String lastSkip = "";
  private boolean warnedOfSkip;
  private long millis;
  private long readings;
  private long unplugs;
  private boolean away;
  private boolean overran;

  private static final class Field {
    final String name;
    final Output<Double> port;
    long readings;
    long lastMillis;
    boolean overdue;

    Field(String name, Output<Double> port) {
      this.name = name;
      this.port = port;
    }
  }

  /** Declares the ports, and opens nothing yet. */
  public TextSensor(PeripheralContext context, SensorSpec spec) {
    this.context = context;
    this.spec = spec;
    parser = new LineParser(spec.fields(), spec.pattern());
    for (SensorSpec.Field field : spec.fields()) {
      fields.add(
          new Field(
              field.name(),
              context.output(field.name(), PortType.number(field.unit()), field.initial())));
    }
  }

  /** Starts taking input, through the inbox channel called {@code channelName}. */
  public void open(String channelName, Inbox inbox, Consumer<String> messages) {
    logTo(messages);
    Inbox.Channel channel = inbox.open(channelName, Inbox.Timing.LIVE, this);
    if (!inbox.isReplay()) {
      rehearse();
      port = new SensorPort(channelName, spec, inbox, channel);
    }
  }

  void logTo(Consumer<String> messages) {
    user = messages;
  }

  /** Loads the code that a reading needs on a spare sensor, so that the first causes no lag. */
  private void rehearse() {
    var board = new Board(false, warning -> {});
    TextSensor spare = board.add("spare", 0, Map.of(), slot -> new TextSensor(slot, spec));
    String lines = "\nbanner\n1,2\n" + spec.fields().get(0).name() + ":1\n";
    SensorInput input = SensorInput.newBuilder().setText(ByteString.copyFromUtf8(lines)).build();
    spare.accept(new Inbox.Entry("spare", 0, input.toByteArray()));
  }

  @Override
  public boolean hasRoom() {
    return true;
  }

  @Override
  public void accept(Inbox.Entry entry) {
    SensorInput input;
    try {
      input = SensorInput.parseFrom(entry.payload());
    } catch (InvalidProtocolBufferException e) {
      throw new InputException("what was recorded for " + entry.channel() + " is not a sensor's");
    }
    millis = input.getWallMillis();
    splitter.accept(input.getText().toByteArray(), millis);
    if (input.hasGap() || input.hasLost() || input.hasRestored()) {
      splitter.gap();
    }
    if (input.hasGap() && !overran) {
      overran = true;
      log(
          "the run is not keeping up with serial port "
              + spec.device()
              + ", so whole lines may be lost");
    }
    if (input.hasLost()) {
      away = true;
      unplugs++;
      log("lost serial port " + spec.device() + ": " + input.getLost() + "; its last values hold");
    } else if (input.hasRestored()) {
      away = false;
      fields.forEach(field -> field.lastMillis = millis);
      log("serial port " + spec.device() + " is back");
    } else if (!away) {
      noticeSilence();
    }
  }

  private void read(String line) {
    Map<Integer, Double> values;
    try {
      values = parser.parse(line);
    } catch (Unreadable e) {
      lastSkip =
          "\""
              + line.substring(0, Math.min(line.length(), MAX_QUOTE_LENGTH))
              + "\": "
              + e.getMessage();
      count(e.skip);
      if (e.isAboutAField && !warnedOfSkip) {
        warnedOfSkip = true;
        log("skipped " + lastSkip + "; further such lines are only counted");
      }
      return;
    }
    readings++;
    List<String> resumed = new ArrayList<>();
    values.forEach(
        (position, value) -> {
          Field field = fields.get(position);
          if (field.overdue) {
            resumed.add(field.name);
          }
          field.overdue = false;
          field.readings++;
          field.lastMillis = millis;
          field.port.set(value);
        });
    if (!resumed.isEmpty()) {
      log("readings of " + String.join(", ", resumed) + " are arriving");
    }
  }

  private void count(Skip cause) {
    skipped.merge(cause, 1L, Long::sum);
  }

  private void noticeSilence() {
    List<String> silent = new ArrayList<>();
    for (Field field : fields) {
      if (!field.overdue && millis - field.lastMillis > spec.silence().toMillis()) {
        field.overdue = true;
        silent.add(field.name);
      }
    }
    if (!silent.isEmpty()) {
      log(
          "no reading of "
              + String.join(", ", silent)
              + " for "
              + Time.format(Time.millis(spec.silence().toMillis()))
              + (readings == 0 ? advice() : "; the last values hold"));
    }
  }

  private String advice() {
    String labels =
        parser.otherLabels().isEmpty()
            ? ""
            : "; labels that are no field's: \""
                + String.join("\", \"", parser.otherLabels())
                + "\"";
    if (!lastSkip.isEmpty()) {
      return labels + "; the last line skipped was " + lastSkip;
    }
    return readings == 0 ? "; is the sensor printing lines at " + spec.baud() + " baud?" : labels;
  }

  private void log(String message) {
    user.accept(context.name() + " at " + Time.format(context.now()) + ": " + message);
  }

  /** What to tell the user at the end. */
  public List<String> summary() {
    List<String> lines = new ArrayList<>();
    String skips =
        skipped.entrySet().stream()
            .map(cause -> cause.getValue() + " " + cause.getKey().description())
            .collect(Collectors.joining(", "));
    lines.add(
        context.name()
            + ": "
            + Counts.of(readings, "reading")
            + (skips.isEmpty() ? "" : "; lines skipped: " + skips));
    for (Field field : fields) {
      if (field.readings == 0) {
        lines.add(
            "warning: "
                + field.port.name()
                + " never arrived, and stayed at "
                + field.port.get()
                + advice());
      }
    }
    return lines;
  }

  /** The counts, for the report. */
  public Map<String, Object> figures() {
    Map<String, Long> byField = new LinkedHashMap<>();
    fields.forEach(field -> byField.put(field.name, field.readings));
    Map<String, Long> byCause = new LinkedHashMap<>();
    for (Skip cause : Skip.values()) {
      byCause.put(cause.name().toLowerCase(Locale.ROOT), skipped.getOrDefault(cause, 0L));
    }
    Map<String, Object> figures = new LinkedHashMap<>();
    figures.put("readings", readings);
    figures.put("fields", byField);
    figures.put("skipped", byCause);
    figures.put("unplugged", unplugs);
    return figures;
  }

  /** Its port cannot go back in time, but a replay has none. */
  @Override
  public boolean canBeSaved() {
    return port == null;
  }

  @Override
  public void close() {
    SensorPort open = port;
    port = null;
    if (open != null) {
      open.close();
    }
  }
}
