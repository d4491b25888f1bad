package dev.zloop.ecu.internal.image;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Region;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import dev.zloop.ecu.internal.part.RegisterTable;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * The part that ELF files were built for. A file shows it by the name of the vendor's header or, if
 * Processor Expert generated that, by the registers that its symbols name.
 *
 * @param reason such as {@code app.elf was built with mc9s12zvl32.h}
 */
public record PartChoice(Part part, String reason) {
  private static final Pattern HEADER =
      Pattern.compile("(?i)(mc9s12zv[a-z]{1,4}\\d{1,3}|mm9z1\\w638)\\.[ch](?![\\w.])");
  private static final List<String> HEADER_STARTS =
      List.of("mc9s12zv", "MC9S12ZV", "MC9S12zv", "mm9z1", "MM9Z1");

  /** An image with this many has the names of a whole header, so what it lacks counts too. */
  private static final int WHOLE_HEADER = 100;

  /** Revisions of one header differ in a few names. */
  private static final int MAX_ODD_NAMES = 8;

  /** What the headers of a part's smaller packages leave out. */
  private static final Pattern ONLY_IN_SOME_PACKAGES =
      Pattern.compile(
          "SPI1.*|CP0.*|(PTI?|DDR|PER|PPS|SRR)V|MC(CC|DC)[4-7].*|(RTZ|MDC|SSD|ITG)[23].*");

  private record Header(String file, String name, String part) {
    String reason() {
      return file + " was built with " + name;
    }
  }

  /**
   * How well a part's registers match: by the names that it lacks, and those that the image does.
   */
  private record Match(Part part, int foreign, int unused) {}

  /**
   * Empty if the files do not show a part.
   *
   * @throws InputException if they show one that is not built in, or several
   */
  public static Optional<PartChoice> of(List<FirmwareFile> files) {
    List<Header> headers = headers(files);
    Map<String, Header> named = new LinkedHashMap<>();
    headers.forEach(header -> named.putIfAbsent(header.part, header));
    if (named.size() == 1) {
      Header header = headers.get(0);
      Optional<Part> part = builtIn(header).filter(found -> holds(found, files));
      if (part.isPresent()) {
        return Optional.of(new PartChoice(part.get(), header.reason()));
      }
    }
    Optional<PartChoice> byRegisters = byRegisters(files);
    if (byRegisters.isEmpty() && named.size() > 1) {
      throw new InputException(
          String.join(", and ", named.values().stream().map(Header::reason).toList())
              + "; choose the part with --part");
    }
    return byRegisters;
  }

  /** Why the files are not for this part, if they show that. */
  public static Optional<String> contradiction(Part given, List<FirmwareFile> files) {
    if (!given.isBuiltIn()) {
      return Optional.empty();
    }
    String start = "the part is " + given.name() + ", but ";
    List<Header> headers = headers(files);
    if (!headers.isEmpty()) {
      return headers.stream().anyMatch(header -> header.part.equals(given.name()))
          ? Optional.empty()
          : Optional.of(start + headers.get(0).reason());
    }
    Map<String, Symbol> registers = registers(files);
    if (registers.isEmpty() || match(given, registers).foreign <= MAX_ODD_NAMES) {
      return Optional.empty();
    }
    return byRegisters(files)
        .map(choice -> start + "the firmware has the registers of " + choice.part.name());
  }

  private static Optional<Part> builtIn(Header header) {
    try {
      return Optional.of(Parts.find(header.part));
    } catch (InputException e) {
      if (Parts.hasFamilyOf(header.part)) {
        return Optional.empty();
      }
      throw new InputException(header.reason() + ", and there is " + e.getMessage());
    }
  }

  private static List<Header> headers(List<FirmwareFile> files) {
    List<Header> headers = new ArrayList<>();
    for (FirmwareFile file : files) {
      String text = file.elfText();
      for (String start : HEADER_STARTS) {
        for (int at = text.indexOf(start); at >= 0; at = text.indexOf(start, at + 1)) {
          Matcher match = HEADER.matcher(text).region(at, text.length());
          if (match.lookingAt()) {
            headers.add(
                new Header(
                    file.name(), match.group(1) + ".h", match.group(1).toUpperCase(Locale.ROOT)));
          }
        }
      }
    }
    return headers;
  }

  private static Optional<PartChoice> byRegisters(List<FirmwareFile> files) {
    Map<String, Symbol> registers = registers(files);
    if (registers.isEmpty()) {
      return Optional.empty();
    }
    List<Match> matches =
        Parts.all().stream()
            .filter(part -> holds(part, files))
            .map(part -> match(part, registers))
            .filter(match -> match.foreign <= registers.size() / 10)
            .toList();
    int best = matches.stream().mapToInt(match -> match.foreign + match.unused).min().orElse(0);
    List<Part> parts =
        matches.stream()
            .filter(match -> match.foreign + match.unused == best)
            .map(Match::part)
            .toList();
    if (parts.stream().map(Part::family).distinct().count() != 1) {
      return Optional.empty();
    }
    Part smallest =
        Collections.min(
            parts,
            Comparator.comparingInt((Part part) -> part.memory(Region.P_FLASH).orElseThrow().size())
                .thenComparing(Part::evidence));
    return Optional.of(
        new PartChoice(
            smallest,
            "the firmware's symbols name the registers of the "
                + smallest.family()
                + " family, and this is the smallest part with those that holds it"));
  }

  /** The vendor's headers declare the register PTP as the variable {@code _PTP}. */
  private static Map<String, Symbol> registers(List<FirmwareFile> files) {
    Map<String, Symbol> registers = new HashMap<>();
    for (Image image : images(files)) {
      for (Symbol symbol : image.symbols()) {
        if (symbol.kind() == Symbol.Kind.OBJECT
            && symbol.address() >= 0
            && symbol.address() < AddressSpace.REGISTER_SPACE
            && symbol.name().startsWith("_")) {
          registers.put(symbol.name().substring(1), symbol);
        }
      }
    }
    return registers;
  }

  private static Match match(Part part, Map<String, Symbol> registers) {
    var covered = new BitSet();
    int known = 0;
    for (RegisterTable.Entry entry : part.registers().entries()) {
      Symbol symbol = registers.get(entry.name());
      if (symbol != null && symbol.address() == entry.address()) {
        known++;
        covered.set(entry.address(), entry.address() + entry.size());
      }
    }
    int unused = 0;
    for (RegisterTable.Entry entry : part.registers().entries()) {
      if (entry.address() < AddressSpace.REGISTER_SPACE
          && !covered.get(entry.address())
          && !ONLY_IN_SOME_PACKAGES.matcher(entry.name()).matches()) {
        unused++;
      }
    }
    return new Match(part, registers.size() - known, registers.size() < WHOLE_HEADER ? 0 : unused);
  }

  /** Whether the part has room for the files' bytes and their variables. */
  private static boolean holds(Part part, List<FirmwareFile> files) {
    for (Image image : images(files)) {
      if (!Placement.fits(image.segments(), part)) {
        return false;
      }
      for (Symbol symbol : image.symbols()) {
        int last = symbol.address() + symbol.size() - 1;
        if (symbol.kind() == Symbol.Kind.OBJECT
            && symbol.size() > 0
            && last >= AddressSpace.REGISTER_SPACE
            && part.memories().stream().noneMatch(block -> block.contains(last))) {
          return false;
        }
      }
    }
    return true;
  }

  private static List<Image> images(List<FirmwareFile> files) {
    return files.stream().flatMap(file -> file.imageWithoutPart().stream()).toList();
  }
}
