package dev.zloop.ecu.internal.diagnosis;

import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.Diagnostic.Kind;
import java.util.Collections;
import java.util.EnumMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.BiConsumer;
import java.util.function.Consumer;
import java.util.function.Supplier;

/**
 * Counts what firmware rarely means to do, and keeps what repeats from drowning the other messages.
 */
public final class IncidentLog {
  private static final int PLACES_EXPLAINED = 5;

  private final transient Consumer<Diagnostic> messages;
  private final Map<Kind, Long> counts = new EnumMap<>(Kind.class);
  private final transient Map<Kind, Set<Integer>> explained = new EnumMap<>(Kind.class);
  private transient BiConsumer<Kind, Supplier<Diagnostic>> listener = (kind, explanation) -> {};

  IncidentLog(Consumer<Diagnostic> messages) {
    this.messages = messages;
  }

  /** Tells {@code listener} of every incident that the firmware survives, explained or not. */
  public void setListener(BiConsumer<Kind, Supplier<Diagnostic>> listener) {
    this.listener = listener;
  }

  void count(Kind incident) {
    counts.merge(incident, 1L, Long::sum);
  }

  /** Counts the incident, and explains it the first time at each of its first few places. */
  void add(Kind incident, int place, Supplier<Diagnostic> explanation) {
    count(incident);
    listener.accept(incident, explanation);
    Set<Integer> places = explained.computeIfAbsent(incident, key -> new HashSet<>());
    if (places.size() < PLACES_EXPLAINED && places.add(place)) {
      messages.accept(explanation.get());
    }
  }

  /** How often each kind has happened, without those that never did. */
  public Map<Kind, Long> counts() {
    return Collections.unmodifiableMap(counts);
  }

  /** The totals of the kinds that happened more than once, such as {@code 12 COP resets}. */
  public List<String> repeats() {
    return counts.entrySet().stream()
        .filter(count -> count.getValue() > 1)
        .map(count -> count.getValue() + " " + plural(count.getKey()))
        .toList();
  }

  private static String plural(Kind incident) {
    return switch (incident) {
      case MACHINE_EXCEPTION -> "machine exceptions";
      case COP_RESET -> "COP resets";
      case OSCILLATOR_RESET -> "oscillator monitor resets";
      case TRAP -> "unimplemented opcodes";
      case ERASED_FLASH -> "runs into erased memory";
      case SPURIOUS_INTERRUPT -> "spurious interrupts";
      case BGND -> "BGND instructions";
      case DIVISION_BY_ZERO -> "divisions by zero";
      case UNDEFINED_INSTRUCTION -> "undefined instructions";
      default -> throw new IllegalArgumentException(incident + " is not counted");
    };
  }
}
