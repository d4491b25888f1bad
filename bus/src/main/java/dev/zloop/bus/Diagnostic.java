package dev.zloop.bus;

import dev.zloop.bus.internal.api.Internal;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import org.jspecify.annotations.Nullable;

/**
 * Something that the user should know. Programs read its kind, time, location and facts; {@link
 * #text} is for people, and its wording may change. It is immutable: each {@code with} gives a
 * copy.
 */
public final class Diagnostic {
  /** What has happened. */
  public enum Kind {
    /** Information that is no fault. */
    NOTE(""),
    WARNING("warning"),
    MACHINE_EXCEPTION("machine exception"),
    COP_RESET("COP reset"),
    OSCILLATOR_RESET("oscillator monitor reset"),
    /** An opcode that leads to the TRAP or SPARE vector. */
    TRAP("unimplemented opcode"),
    ERASED_FLASH("execution ran into erased memory, whose 0xFF is SWI,"),
    SPURIOUS_INTERRUPT("spurious interrupt"),
    BGND("BGND"),
    DIVISION_BY_ZERO("division by zero"),
    UNDEFINED_INSTRUCTION("undefined instruction"),
    /** An interrupt, SWI or SYS whose vector is erased. */
    UNHANDLED_EXCEPTION("unhandled exception"),
    NO_RESET_VECTOR("reset"),
    /** The CPU sleeps or has no clock, and nothing can change that. */
    ENDLESS_SLEEP("");

    private final String title;

    Kind(String title) {
      this.title = title;
    }
  }

  private final Kind kind;
  private final String message;
  private String title;
  private String ecu = "";
  private OptionalLong time = OptionalLong.empty();
  private @Nullable CodeLocation location;
  private Map<String, Object> facts = Map.of();
  private List<String> details = List.of();

  private Diagnostic(Kind kind, String message) {
    this.kind = kind;
    this.message = message;
    title = kind.title;
  }

  /** {@code message} gives the cause in a phrase, or is empty if the kind says it all. */
  @Internal
  public static Diagnostic of(Kind kind, String message) {
    return new Diagnostic(kind, message);
  }

  @Internal
  public static Diagnostic note(String message) {
    return of(Kind.NOTE, message);
  }

  @Internal
  public static Diagnostic warning(String message) {
    return of(Kind.WARNING, message);
  }

  /** Names what happened more closely than the kind does, such as {@code interrupt tim0ch0}. */
  @Internal
  public Diagnostic withTitle(String text) {
    Diagnostic copy = copy();
    copy.title = text;
    return copy;
  }

  @Internal
  public Diagnostic withEcu(String name) {
    Diagnostic copy = copy();
    copy.ecu = name;
    return copy;
  }

  @Internal
  public Diagnostic withTime(long picoseconds) {
    Diagnostic copy = copy();
    copy.time = OptionalLong.of(picoseconds);
    return copy;
  }

  @Internal
  public Diagnostic withLocation(CodeLocation where) {
    Diagnostic copy = copy();
    copy.location = where;
    return copy;
  }

  /** {@code value} is a number, a string, a boolean or an enum constant. */
  @Internal
  public Diagnostic withFact(String name, Object value) {
    var next = new LinkedHashMap<>(facts);
    next.put(name, value);
    Diagnostic copy = copy();
    copy.facts = Collections.unmodifiableMap(next);
    return copy;
  }

  /** Adds a line of explanation or advice. */
  @Internal
  public Diagnostic withDetail(String line) {
    var next = new ArrayList<>(details);
    next.add(line);
    Diagnostic copy = copy();
    copy.details = List.copyOf(next);
    return copy;
  }

  public Kind kind() {
    return kind;
  }

  /** The ECU that it is about; empty for the bench as a whole, or if that has only one. */
  public String ecu() {
    return ecu;
  }

  /** Virtual time, in picoseconds. */
  public OptionalLong time() {
    return time;
  }

  public Optional<CodeLocation> location() {
    return Optional.ofNullable(location);
  }

  /** Values by name, such as the {@code address} and {@code size} of a refused access. */
  public Map<String, Object> facts() {
    return facts;
  }

  /** The cause alone, without kind, time, location or details. */
  public String message() {
    return message;
  }

  /** All of it in words, in one line or several. */
  public String text() {
    var text = new StringBuilder(ecu.isEmpty() ? "" : ecu + ": ").append(title);
    if (!title.isEmpty()) {
      time.ifPresent(when -> text.append(" at ").append(Time.format(when)));
      if (kind == Kind.WARNING && location != null) {
        text.append(", PC ").append(location.place());
      }
      text.append(message.isEmpty() ? "" : ": ");
    }
    text.append(message);
    if (kind != Kind.WARNING && location != null) {
      text.append("\n  ").append(relationTo(location)).append(location);
    }
    details.forEach(line -> text.append("\n  ").append(line));
    return location == null ? text.toString() : text + location.callStackText();
  }

  @Override
  public String toString() {
    return text();
  }

  private String relationTo(CodeLocation where) {
    if (where.instruction().isPresent()) {
      return "by  " + where.instruction().get() + "  at ";
    }
    if (facts.get("access") == IllegalAccess.Kind.OPCODE_FETCH) {
      return "execution reached ";
    }
    return facts.containsKey("vector") ? "before " : "PC ";
  }

  private Diagnostic copy() {
    var copy = new Diagnostic(kind, message);
    copy.title = title;
    copy.ecu = ecu;
    copy.time = time;
    copy.location = location;
    copy.facts = facts;
    copy.details = details;
    return copy;
  }
}
