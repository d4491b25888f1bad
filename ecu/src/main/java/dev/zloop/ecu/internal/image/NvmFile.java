package dev.zloop.ecu.internal.image;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Region;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.Memory;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.peripherals.internal.flash.NvmCells;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * A chip's P-flash, EEPROM and IFR as S-records. The S0 record holds {@code zloop-nvm}, the
 * version, a digest of the images that the run was given, and the part. Further S0 records hold the
 * {@linkplain DamageRecords ECC errors}. Erased bytes are left out.
 */
public final class NvmFile {
  public static final int LIMIT_MEBIBYTES = 32;

  private static final String MAGIC = "zloop-nvm";
  private static final String VERSION = "1";
  private static final int HEADER_WORDS = 4;
  private static final int ROW = 32;
  private static final int SECTOR = 512;
  private static final byte ERASED = (byte) 0xFF;
  private static final Set<Region> KEPT = Set.of(Region.P_FLASH, Region.EEPROM, Region.IFR);

  private final Part part;
  private final LoadedImages images;
  private final List<Memory> memories;

  /** Empty if the part has no flash controller. */
  private final Optional<NvmCells> cells;

  public NvmFile(Part part, LoadedImages images, Board board) {
    cells = board.slots().stream().flatMap(slot -> slot.model(NvmCells.class).stream()).findFirst();
    this.part = part;
    this.images = images;
    memories =
        board.space().memories().stream().filter(memory -> KEPT.contains(memory.region())).toList();
  }

  /** The part that a file was saved from, if it is such a file. */
  public static Optional<String> partOf(String name, String text) {
    List<RecordLine> lines = RecordLine.split(name, text);
    String[] header =
        (lines.isEmpty() ? "" : SRecords.header(lines.get(0))).split(" ", HEADER_WORDS);
    return header.length == HEADER_WORDS && header[0].equals(MAGIC)
        ? Optional.of(header[3])
        : Optional.empty();
  }

  /** As {@link NvmCells#losePower}. */
  public Optional<String> losePower() {
    return cells.flatMap(NvmCells::losePower);
  }

  /** The words that have ECC errors. */
  public List<NvmCells.Damage> damage() {
    return cells.map(NvmCells::damage).orElse(List.of());
  }

  /** The present contents. */
  public String write() {
    List<Segment> rows = new ArrayList<>();
    for (Memory memory : memories) {
      for (int at = 0; at < memory.bytes().length; at += ROW) {
        byte[] row =
            Arrays.copyOfRange(memory.bytes(), at, Math.min(memory.bytes().length, at + ROW));
        if (!Arrays.equals(row, erased(row.length))) {
          rows.add(new Segment(memory.start() + at, row, MAGIC));
        }
      }
    }
    List<String> headers =
        new ArrayList<>(List.of(String.join(" ", MAGIC, VERSION, images.digest(), part.name())));
    headers.addAll(DamageRecords.write(damage()));
    return SRecords.write(new Image(MAGIC, rows, List.of()), headers);
  }

  /**
   * Replaces the contents with those of a file. If the images are not those that it was saved with,
   * they are then programmed over it as a debugger would do.
   *
   * @return whether the images are the same
   */
  public boolean restore(String name, String text) {
    List<RecordLine> lines = RecordLine.split(name, text);
    boolean sameImages = savedDigest(name, lines).equals(images.digest());
    if (!lines.get(lines.size() - 1).text().matches("(?i)S[789].*")) {
      throw InputException.in(name, "it has no end record, so it has been cut short");
    }
    Image saved = SRecords.read(name, lines);
    for (Segment segment : saved.segments()) {
      if (segment.size() > 0
          && memories.stream()
              .noneMatch(
                  memory ->
                      memory.contains(segment.address()) && memory.contains(segment.end() - 1))) {
        throw InputException.in(
            segment.origin(),
            "data at "
                + Hex.address(segment.address())
                + " is outside the flash and EEPROM of "
                + part.name());
      }
    }
    List<Segment> runs = saved.runs();
    for (Memory memory : memories) {
      byte[] contents = erased(memory.bytes().length);
      runs.forEach(run -> copy(run, memory, contents));
      if (!sameImages) {
        reprogram(memory, contents);
      }
      memory.load(memory.start(), contents, 0, contents.length);
    }
    DamageRecords.read(
        lines,
        word ->
            (!sameImages && isReprogrammed(word))
                || cells.map(all -> all.restore(word)).orElse(false));
    return sameImages;
  }

  private boolean isReprogrammed(NvmCells.Damage word) {
    int unit =
        part.memory(Region.P_FLASH).orElseThrow().contains(word.address()) ? SECTOR : word.size();
    int start = word.address() & -unit;
    return images.runs().stream()
        .anyMatch(run -> run.address() < start + unit && run.end() > start);
  }

  private String savedDigest(String name, List<RecordLine> lines) {
    String[] header =
        (lines.isEmpty() ? "" : SRecords.header(lines.get(0))).split(" ", HEADER_WORDS);
    if (header.length < 2 || !header[0].equals(MAGIC)) {
      throw InputException.in(
          name,
          "zloop did not save this file, and will not replace it; name a new file, and give an image as firmware");
    }
    if (!header[1].equals(VERSION) || header.length < HEADER_WORDS) {
      throw InputException.in(
          name,
          "it is not in version " + VERSION + " of the format; a newer zloop may have saved it");
    }
    if (!header[3].equals(part.name())) {
      throw InputException.in(
          name,
          "it was saved from " + header[3].replaceAll("\\P{Print}", "?") + ", not " + part.name());
    }
    return header[2];
  }

  private void reprogram(Memory memory, byte[] contents) {
    for (Segment run : memory.region() == Region.P_FLASH ? images.runs() : List.<Segment>of()) {
      int from = Math.max(memory.start(), run.address() & -SECTOR);
      int to = Math.min(memory.end(), (run.end() + SECTOR - 1) & -SECTOR);
      if (from < to) {
        Arrays.fill(contents, from - memory.start(), to - memory.start(), ERASED);
      }
    }
    images.runs().forEach(run -> copy(run, memory, contents));
  }

  private static void copy(Segment run, Memory memory, byte[] contents) {
    int from = Math.max(memory.start(), run.address());
    int to = Math.min(memory.end(), run.end());
    if (from < to) {
      System.arraycopy(
          run.bytes(), from - run.address(), contents, from - memory.start(), to - from);
    }
  }

  private static byte[] erased(int length) {
    byte[] bytes = new byte[length];
    Arrays.fill(bytes, ERASED);
    return bytes;
  }
}
