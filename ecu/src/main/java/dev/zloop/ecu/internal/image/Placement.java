package dev.zloop.ecu.internal.image;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Region;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Part.MemoryBlock;
import dev.zloop.ecu.internal.part.Parts;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;

/** Checks that an image lies within a part's P-flash, EEPROM and RAM, and explains it if not. */
final class Placement {
  private static final Set<Region> LOADABLE = Set.of(Region.P_FLASH, Region.EEPROM, Region.RAM);
  private static final int RESET_VECTOR_END = 0xFFFFFF;

  /** The last byte of an S12 reset vector: as the CPU sees it, then in three linear layouts. */
  private static final Set<Integer> S12_RESET_VECTOR_ENDS =
      Set.of(0xFFFF, 0x3FFFF, 0xFFFFF, 0x7FFFFF);

  private static final int S12_FIXED_FLASH = 0xC000;
  private static final int S12_ADDRESS_END = 0x10000;

  private Placement() {}

  static void require(Image image, Part part) {
    for (Segment segment : image.segments()) {
      int address = firstOutside(segment, part);
      if (address < segment.end()) {
        String memories =
            loadable(part).stream().map(MemoryBlock::toString).collect(Collectors.joining(", "));
        throw InputException.in(
            segment.origin(),
            "data at %s is outside the memory of %s (%s); %s"
                .formatted(Hex.address(address), part.name(), memories, advice(image, part)));
      }
    }
  }

  private static String advice(Image image, Part part) {
    List<Segment> runs = image.runs();
    if (looksLikeS12(runs)) {
      return "the addresses look like those of an HC12/S12 program, which the S12Z cannot run";
    }
    // Addresses do not tell the family, so the smallest that fits is named for each.
    Map<String, String> smallest = new LinkedHashMap<>();
    for (Part other : Parts.all()) {
      if (fits(runs, other)) {
        smallest.putIfAbsent(other.family(), other.name());
      }
    }
    if (smallest.isEmpty()) {
      return "the image fits no built-in part";
    }
    List<String> names = new ArrayList<>(smallest.values());
    names.sort(Comparator.comparing(name -> !name.contains(part.family())));
    return "the image would fit " + String.join(" or ", names);
  }

  static boolean fits(List<Segment> segments, Part part) {
    return segments.stream().allMatch(segment -> firstOutside(segment, part) == segment.end());
  }

  private static boolean looksLikeS12(List<Segment> runs) {
    boolean suspect = false;
    for (Segment run : runs) {
      if (run.contains(RESET_VECTOR_END)) {
        return false;
      }
      suspect |= S12_RESET_VECTOR_ENDS.contains(run.end() - 1);
      suspect |= run.address() >= S12_FIXED_FLASH && run.end() <= S12_ADDRESS_END;
    }
    return suspect;
  }

  /** The first address of the segment that cannot be loaded, or else its end. */
  private static int firstOutside(Segment segment, Part part) {
    int address = segment.address();
    for (MemoryBlock block : part.memories()) {
      if (LOADABLE.contains(block.region()) && block.contains(address)) {
        address = block.end();
      }
    }
    return Math.min(address, segment.end());
  }

  private static List<MemoryBlock> loadable(Part part) {
    return part.memories().stream().filter(block -> LOADABLE.contains(block.region())).toList();
  }
}
