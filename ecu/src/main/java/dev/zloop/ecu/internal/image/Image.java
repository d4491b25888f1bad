package dev.zloop.ecu.internal.image;

import dev.zloop.ecu.internal.debug.DebugInfo;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** The contents of one firmware file. Threads may share it. */
public final class Image {
  private final String name;
  private final List<Segment> segments;
  private final List<Symbol> symbols;
  private final List<String> warnings;
  private final @Nullable Function<Image, DebugInfo> debugReader;
  private @Nullable DebugInfo debugInfo;

  public Image(String name, List<Segment> segments, List<Symbol> symbols) {
    this(name, segments, symbols, List.of(), null);
  }

  /** {@code debugReader} is called once, and only if the debug information is wanted. */
  Image(
      String name,
      List<Segment> segments,
      List<Symbol> symbols,
      List<String> warnings,
      @Nullable Function<Image, DebugInfo> debugReader) {
    this.name = name;
    this.segments = List.copyOf(segments);
    this.symbols = List.copyOf(symbols);
    this.warnings = List.copyOf(warnings);
    this.debugReader = debugReader;
  }

  /** This image with other bytes, and further warnings. */
  Image with(List<Segment> others, List<String> more) {
    List<String> all = new ArrayList<>(warnings);
    all.addAll(more);
    return new Image(name, others, symbols, all, debugReader);
  }

  public String name() {
    return name;
  }

  public List<Segment> segments() {
    return segments;
  }

  public List<Symbol> symbols() {
    return symbols;
  }

  /** Complete messages for the user. */
  public List<String> warnings() {
    return warnings;
  }

  /** The bytes in address order, as the fewest segments that hold them. */
  public List<Segment> runs() {
    return Segment.join(segments);
  }

  synchronized DebugInfo debugInfo() {
    if (debugInfo == null) {
      debugInfo = debugReader == null ? DebugInfo.NONE : debugReader.apply(this);
    }
    return debugInfo;
  }
}
