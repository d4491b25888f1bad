package dev.zloop.ecu.internal.image;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.text.Counts;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.ecu.internal.part.Part;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Settles which of several images has the reset vector, and the rest of the sector it lies in. */
public final class ResetVector {
  /** The flash configuration field and the default vector table. */
  static final int SECTOR = 0xFFFE00;

  private ResetVector() {}

  /**
   * The images, with the others' bytes in that sector left out wherever the winner has some.
   *
   * @param winner an image's path or its last part
   */
  public static List<Image> from(String winner, List<Image> images) {
    String wanted = FirmwareFile.pathOf(Path.of(winner)).normalize().toString();
    List<Image> named =
        images.stream()
            .filter(image -> Path.of(image.name()).normalize().endsWith(wanted))
            .toList();
    if (named.size() != 1) {
      throw new InputException(
          "it must name one of the firmware files: "
              + String.join(", ", images.stream().map(Image::name).toList()));
    }
    Image chosen = named.get(0);
    var taken = new BitSet();
    for (Segment run : chosen.runs()) {
      if (run.end() > SECTOR) {
        taken.set(Math.max(0, run.address() - SECTOR), run.end() - SECTOR);
      }
    }
    if (!taken.get(AddressSpace.ADDRESS_MASK - SECTOR)) {
      throw new InputException(chosen.name() + " has no reset vector");
    }
    return images.stream()
        .map(image -> image == chosen ? image : without(taken, image, chosen))
        .toList();
  }

  private static Image without(BitSet taken, Image image, Image winner) {
    List<Segment> kept = new ArrayList<>();
    int lost = 0;
    List<Segment> winning = winner.runs();
    for (Segment segment : image.segments()) {
      int start = segment.address();
      for (int at = Math.max(start, SECTOR); at < segment.end(); at++) {
        if (taken.get(at - SECTOR)) {
          if (at > start) {
            kept.add(segment.part(start, at));
          }
          start = at + 1;
          lost += at < Part.vectorSlot(0) && differs(segment, winning, at) ? 1 : 0;
        }
      }
      kept.add(segment.part(start, segment.end()));
    }
    return image.with(
        kept,
        lost == 0
            ? List.of()
            : List.of(
                image.name()
                    + ": "
                    + Counts.of(lost, "more byte")
                    + " of its vectors and flash configuration field, from "
                    + Hex.address(SECTOR)
                    + " up, are replaced by those of "
                    + winner.name()));
  }

  private static boolean differs(Segment segment, List<Segment> runs, int at) {
    return runs.stream().anyMatch(run -> run.contains(at) && run.byteAt(at) != segment.byteAt(at));
  }
}
