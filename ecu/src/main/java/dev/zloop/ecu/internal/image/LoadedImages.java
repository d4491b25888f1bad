package dev.zloop.ecu.internal.image;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Memory;
import dev.zloop.ecu.internal.debug.DebugInfo;
import dev.zloop.ecu.internal.part.Part;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Objects;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** The images in one chip. It is immutable: loading more gives a new one. */
public final class LoadedImages {
  private static final int DIGEST_DIGITS = 16;

  private final Part part;
  private final List<Image> images;
  private final Contents contents;
  private final Symbols symbols;
  private final Consumer<String> warnings;
  private @Nullable DebugInfo debugInfo;

  /** No images yet. */
  public LoadedImages(Part part) {
    this(part, warning -> {});
  }

  /** No images yet. {@code warnings} hears once of each whose debug information is damaged. */
  public LoadedImages(Part part, Consumer<String> warnings) {
    this(part, List.of(), List.of(), once(warnings));
  }

  private LoadedImages(
      Part part, List<Image> images, List<Segment> segments, Consumer<String> warnings) {
    this.part = part;
    this.images = List.copyOf(images);
    this.warnings = warnings;
    contents = new Contents(segments);
    symbols = new Symbols(this.images);
  }

  private static Consumer<String> once(Consumer<String> listener) {
    Set<String> given = new HashSet<>();
    return warning -> {
      if (given.add(warning)) {
        listener.accept(warning);
      }
    };
  }

  /** These images and {@code more}, if all fit the part and agree wherever they overlap. */
  public LoadedImages with(List<Image> more) {
    more.forEach(image -> Placement.require(image, part));
    List<Image> all = new ArrayList<>(images);
    all.addAll(more);
    List<Segment> segments = new ArrayList<>();
    all.forEach(image -> segments.addAll(image.segments()));
    return new LoadedImages(part, all, segments, warnings);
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
    return byteAt(address) >= 0;
  }

  /** The byte that an image gave, whatever memory holds by now. Negative if none did. */
  public int byteAt(int address) {
    return contents.byteAt(address);
  }

  public List<Image> images() {
    return images;
  }

  /** All the bytes in address order, as the fewest segments that hold them. */
  public List<Segment> runs() {
    return contents.runs();
  }

  /**
   * Of the bytes and their addresses, whatever file they came in. Recordings and kept flash store
   * it.
   */
  public String digest() {
    List<byte[]> pieces = new ArrayList<>();
    for (Segment run : runs()) {
      pieces.add(ByteBuffer.allocate(Long.BYTES).putInt(run.address()).putInt(run.size()).array());
      pieces.add(run.bytes());
    }
    return Sha256.of(pieces).substring(0, DIGEST_DIGITS);
  }

  /**
   * Lines, functions and types. The first call reads them, so call it only when they are needed.
   */
  public DebugInfo debugInfo() {
    if (debugInfo == null) {
      debugInfo = DebugInfo.merge(images.stream().map(Image::debugInfo).toList());
      debugInfo.warnings().forEach(warnings);
    }
    return debugInfo;
  }

  public Symbols symbols() {
    return symbols;
  }
}
