package dev.zloop.ecu.internal.image;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Memory;
import dev.zloop.ecu.internal.part.Part;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.TreeMap;

/** The images in one chip. It is immutable: loading more gives a new one. */
public final class LoadedImages {
  private static final int DIGEST_DIGITS = 16;

  private final Part part;
  private final List<Image> images;
  private final NavigableMap<Integer, Segment> runs = new TreeMap<>();
  private final Symbols symbols;

  /** No images yet. */
  public LoadedImages(Part part) {
    this(part, List.of(), List.of());
  }

  private LoadedImages(Part part, List<Image> images, List<Segment> joined) {
    this.part = part;
    this.images = List.copyOf(images);
    for (Segment run : joined) {
      runs.put(run.address(), run);
    }
    symbols = new Symbols(this.images);
  }

  /** These images and {@code more}, if all fit the part and agree wherever they overlap. */
  public LoadedImages with(List<Image> more) {
    more.forEach(image -> Placement.require(image, part));
    List<Image> all = new ArrayList<>(images);
    all.addAll(more);
    List<Segment> segments = new ArrayList<>();
    all.forEach(image -> segments.addAll(image.segments()));
    return new LoadedImages(part, all, Segment.join(segments));
  }

  /**
   * Copies {@code more} into {@code space}, which has the part's memories, and returns the images
   * now loaded. If any is refused, no byte changes. Earlier images are not copied again.
   */
  public LoadedImages load(List<Image> more, AddressSpace space) {
    LoadedImages loaded = with(more);
    for (Image image : more) {
      image.runs().forEach(run -> copy(run, space));
    }
    return loaded;
  }

  private static void copy(Segment run, AddressSpace space) {
    byte[] bytes = run.bytes();
    for (int at = run.address(); at < run.end(); ) {
      Memory memory =
          Objects.requireNonNull(space.memoryAt(at), "the space lacks a memory of the part");
      int length = Math.min(run.end(), memory.end()) - at;
      memory.load(at, bytes, at - run.address(), length);
      at += length;
    }
  }

  /** Whether an image gave the byte at this address, even if it gave 0xFF. */
  public boolean isLoaded(int address) {
    Map.Entry<Integer, Segment> run = runs.floorEntry(address);
    return run != null && run.getValue().contains(address);
  }

  public List<Image> images() {
    return images;
  }

  /** All the bytes in address order, as the fewest segments that hold them. */
  public List<Segment> runs() {
    return List.copyOf(runs.values());
  }

  /**
   * Of the bytes and their addresses, whatever file they came in. Recordings and kept flash store
   * it.
   */
  public String digest() {
    List<byte[]> pieces = new ArrayList<>();
    for (Segment run : runs.values()) {
      pieces.add(ByteBuffer.allocate(Long.BYTES).putInt(run.address()).putInt(run.size()).array());
      pieces.add(run.bytes());
    }
    return Sha256.of(pieces).substring(0, DIGEST_DIGITS);
  }

  public Symbols symbols() {
    return symbols;
  }
}
