package dev.zloop.ecu.internal.image;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.bus.internal.text.Spelling;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The symbols of several images, by name and by address. */
public final class Symbols {
  /** An unloaded label reaches to the next symbol only if that could be in the same RAM. */
  private static final int MAX_UNLOADED_REACH = 0x8000;

  private static final int MAX_LISTED = 4;

  private record Definition(String image, Symbol symbol) {}

  /** The addresses that a symbol describes: from its own up to {@code end}. */
  private record Span(Symbol symbol, int end) {}

  private final List<Image> images;
  private final Map<String, List<Definition>> byName = new TreeMap<>();
  private @Nullable NavigableMap<Integer, Optional<Symbol>> owners;

  public Symbols(List<Image> images) {
    this.images = List.copyOf(images);
    for (Image image : images) {
      Set<String> globals = new HashSet<>();
      for (Symbol symbol : image.symbols()) {
        if (!symbol.local()) {
          globals.add(symbol.name());
        }
      }
      for (Symbol symbol : image.symbols()) {
        if (!symbol.local() || !globals.contains(symbol.name())) {
          byName
              .computeIfAbsent(symbol.name(), name -> new ArrayList<>())
              .add(new Definition(image.name(), symbol));
        }
      }
    }
  }

  /**
   * The symbol called {@code name}, or {@code file:name} to choose among images. Within an image a
   * global hides locals of the same name. Any other choice between addresses is an error.
   */
  public Symbol get(String name) {
    return find(name).orElseThrow(() -> unknown(name, List.of()));
  }

  /** As {@link #get}, but an unknown name is no error. */
  public Optional<Symbol> find(String name) {
    List<Definition> found = byName.get(name);
    if (found == null) {
      int colon = name.lastIndexOf(':');
      String file = name.substring(0, Math.max(colon, 0));
      found =
          byName.getOrDefault(name.substring(colon + 1), List.of()).stream()
              .filter(definition -> isCalled(definition.image(), file))
              .toList();
    }
    if (found.stream().mapToInt(definition -> definition.symbol().address()).distinct().count()
        > 1) {
      throw ambiguous(name, found);
    }
    return found.stream().map(Definition::symbol).max(Comparator.comparingInt(Symbol::size));
  }

  /** Such as {@code save_config+0x1C}, or just the name at its own address. */
  public Optional<String> describe(int address) {
    return containing(address)
        .map(
            symbol ->
                symbol.address() == address
                    ? symbol.name()
                    : symbol.name()
                        + "+0x"
                        + Integer.toHexString(address - symbol.address()).toUpperCase(Locale.ROOT));
  }

  /**
   * The innermost function or object that holds the address. Failing that, the label before it, if
   * no other symbol and no gap in the image lies between.
   */
  public synchronized Optional<Symbol> containing(int address) {
    if (owners == null) {
      owners = owners();
    }
    Map.Entry<Integer, Optional<Symbol>> owner = owners.floorEntry(address);
    return owner == null ? Optional.empty() : owner.getValue();
  }

  /** Paints the spans over the address space, the most telling last. */
  private NavigableMap<Integer, Optional<Symbol>> owners() {
    List<Span> spans = new ArrayList<>();
    images.forEach(image -> addSpans(image, spans));
    spans.sort(
        Comparator.comparing((Span span) -> span.symbol().size() > 0)
            .thenComparingInt(span -> span.symbol().address())
            .thenComparingInt(span -> -span.end())
            .thenComparing(span -> !span.symbol().local())
            .thenComparing(span -> span.symbol().name(), Comparator.reverseOrder()));
    NavigableMap<Integer, Optional<Symbol>> painted = new TreeMap<>();
    for (Span span : spans) {
      Map.Entry<Integer, Optional<Symbol>> after = painted.floorEntry(span.end());
      painted.put(span.end(), after == null ? Optional.empty() : after.getValue());
      painted.subMap(span.symbol().address(), span.end()).clear();
      painted.put(span.symbol().address(), Optional.of(span.symbol()));
    }
    return painted;
  }

  private static void addSpans(Image image, List<Span> spans) {
    List<Symbol> places =
        image.symbols().stream()
            .filter(symbol -> symbol.kind() != Symbol.Kind.CONSTANT)
            .filter(symbol -> symbol.address() == (symbol.address() & AddressSpace.ADDRESS_MASK))
            .toList();
    TreeSet<Integer> starts = new TreeSet<>();
    places.forEach(symbol -> starts.add(symbol.address()));
    NavigableMap<Integer, Segment> runs = new TreeMap<>();
    image.runs().forEach(run -> runs.put(run.address(), run));
    for (Symbol symbol : places) {
      int start = symbol.address();
      int next = Objects.requireNonNullElse(starts.higher(start), Integer.MAX_VALUE);
      Map.Entry<Integer, Segment> run = runs.floorEntry(start);
      int end;
      if (symbol.size() > 0) {
        end = start + symbol.size();
      } else if (run != null && run.getValue().contains(start)) {
        end = Math.min(next, run.getValue().end());
      } else {
        boolean nextIsLoaded = !runs.subMap(start, true, next, true).isEmpty();
        end = !nextIsLoaded && next - start <= MAX_UNLOADED_REACH ? next : start + 1;
      }
      spans.add(new Span(symbol, end));
    }
  }

  /** Whether {@code file} is the end of the image's path. */
  public static boolean isCalled(String image, String file) {
    return image.equals(file) || image.endsWith("/" + file) || image.endsWith("\\" + file);
  }

  /** The complaint about an unknown name, whose hint may also be one of {@code otherNames}. */
  public InputException unknown(String name, List<String> otherNames) {
    if (byName.isEmpty()) {
      return new InputException(
          "no symbol \""
              + name
              + "\": the firmware has no symbols; load its ELF file, or give an address");
    }
    String bare = name.substring(name.lastIndexOf(':') + 1);
    List<Definition> elsewhere = byName.get(bare);
    String hint =
        elsewhere == null
            ? Spelling.hint(
                bare, Stream.concat(byName.keySet().stream(), otherNames.stream()).toList())
            : "; " + bare + " is in " + elsewhere.get(0).image();
    return new InputException("no symbol \"" + name + "\"" + hint);
  }

  private static InputException ambiguous(String name, List<Definition> found) {
    String places =
        found.stream()
            .map(each -> Hex.address(each.symbol().address()) + " in " + each.image())
            .sorted()
            .limit(MAX_LISTED)
            .collect(Collectors.joining(", ", "", found.size() > MAX_LISTED ? ", ..." : ""));
    Definition first = found.get(0);
    boolean oneImage = found.stream().allMatch(each -> each.image().equals(first.image()));
    String choice =
        oneImage ? "" : ", or a file too, as in " + first.image() + ":" + first.symbol().name();
    return new InputException(
        "the symbol \"" + name + "\" is ambiguous: " + places + "; give an address" + choice);
  }
}
