package dev.zloop.bench.internal.config;

import dev.zloop.bridge.internal.uart.UartTarget;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.OperatingSystem;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.Printable;
import dev.zloop.bus.internal.text.Quantities;
import dev.zloop.bus.internal.text.Units;
import dev.zloop.ecu.internal.yaml.Yaml;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.OptionalLong;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Something the user typed, in a bench file or after a flag.
 *
 * @param origin what goes before a complaint: {@code bench.yaml:7} or {@code --for 10x}
 * @param option what messages call the key or the flag
 * @param benchFile the file that it is in; null after a flag
 */
public record Value(String text, String origin, String option, @Nullable Path benchFile) {
  private static final Pattern WITH_UNIT =
      Pattern.compile("([+-]?[\\d.,]++(?:[eE][+-]?\\d+)?+)\\s*(\\S.*)");

  public static Value of(YamlNode node) {
    return of(node, node.text());
  }

  /** A part of what {@code node} holds. */
  public static Value of(YamlNode node, String text) {
    return new Value(
        text, node.origin(), node.label() + " at " + node.origin(), Path.of(node.file()));
  }

  /** A finite number. A decimal comma counts as a point, unless it could group thousands. */
  public static double number(String text) {
    OptionalLong whole = Quantities.integer(text);
    if (whole.isPresent()) {
      return whole.getAsLong();
    }
    if (text.strip().matches("[+-]?[1-9]\\d{0,2},\\d{3}")) {
      throw new InputException(
          "the comma in \"" + text + "\" could mark decimals or thousands; use a point or nothing");
    }
    return Quantities.decimal(text.replace(',', '.'))
        .orElseThrow(() -> new InputException("\"" + text + "\" is not a number"))
        .doubleValue();
  }

  /** The time between things that repeat. */
  public static long period(YamlNode node) {
    long period = node.as(Quantities::duration);
    if (period < Time.nanos(10)) {
      throw node.isNot("at least 10ns");
    }
    return period;
  }

  /** Runs {@code step}, and puts {@code origin} before any complaint that it makes. */
  public static <T> T from(String origin, Supplier<T> step) {
    try {
      return step.get();
    } catch (InputException | InvalidPathException e) {
      throw InputException.in(origin, String.valueOf(e.getMessage()));
    }
  }

  /** Converts the text, and says where it was typed in any complaint. */
  public <T> T as(Function<String, T> conversion) {
    return from(origin, () -> conversion.apply(text));
  }

  /** The text as a path, which in a bench file is relative to that file. */
  public Path path() {
    // YAML has made a bell of the \a in "FLASH\app.elf".
    if (benchFile != null && text.matches("(?s).*[\\p{Cc}\\u2028\\u2029].*")) {
      throw InputException.in(
          origin,
          "the path \""
              + Printable.of(text)
              + "\" has a control character"
              + Yaml.BACKSLASH_ADVICE);
    }
    return as(typed -> resolve(Path.of(typed)));
  }

  /** A serial port that is part of the text: a name such as COM3, or else a path. */
  public String resolveDevice(String device) {
    return OperatingSystem.comPort(device)
        .orElseGet(() -> as(typed -> resolve(Path.of(device)).toString()));
  }

  /** Where a UART or a link leads, with its file or device relative to the bench file. */
  public UartTarget resolve(UartTarget target) {
    if (target instanceof UartTarget.File file) {
      return new UartTarget.File(resolve(file.path()));
    }
    if (target instanceof UartTarget.Serial serial) {
      return new UartTarget.Serial(resolveDevice(serial.device()), serial.baud());
    }
    return target instanceof UartTarget.Pty pty ? new UartTarget.Pty(resolve(pty.link())) : target;
  }

  /** As {@link #path}, for a file to read. A missing one is reported where the file names it. */
  public Path inputPath() {
    Path path = path();
    if (benchFile != null && !Files.exists(path)) {
      throw InputException.in(origin, "there is no file " + path);
    }
    return path;
  }

  /** A path that is part of the text. */
  public Path resolve(Path path) {
    return benchFile == null ? path : benchFile.resolveSibling(path);
  }

  /** A number that may be followed by its subject's unit, and by no other. */
  public static double number(String text, String unit, String subject) {
    Matcher match = WITH_UNIT.matcher(text.strip());
    if (Quantities.integer(text).isPresent() || !match.matches()) {
      return number(text);
    }
    if (!Units.isSame(match.group(2), unit)) {
      String has = unit.isEmpty() ? " has no unit" : " is in \"" + unit + "\"";
      throw new InputException("unknown unit \"" + match.group(2) + "\": " + subject + has);
    }
    return number(match.group(1));
  }

  /** A value of a port: a number, with or without its unit, or else one of its named values. */
  public static double ofPort(String text, Wire<?> port, String subject) {
    try {
      return number(text, port.type().unit(), subject);
    } catch (InputException noNumber) {
      return port.meaning()
          .valueOf(text)
          .orElseThrow(
              () -> new InputException(noNumber.getMessage() + port.meaning().namesHint()));
    }
  }
}
