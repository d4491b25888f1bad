package dev.zloop.ecu.internal.image;

import dev.zloop.ecu.internal.debug.DebugInfo;
import dev.zloop.ecu.internal.dwarf.DwarfReader;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Gives the DWARF reader what it needs of an ELF file. */
final class ElfDebugInfo implements DwarfReader.Container {
  private final Image image;
  private final Function<String, Optional<ByteBuffer>> sections;
  private final Map<Integer, List<String>> symbols = new HashMap<>();
  private final Contents contents;

  private ElfDebugInfo(Image image, Function<String, Optional<ByteBuffer>> sections) {
    this.image = image;
    this.sections = sections;
    contents = new Contents(image.segments());
    for (Symbol symbol : image.symbols()) {
      symbols.computeIfAbsent(symbol.address(), key -> new ArrayList<>(1)).add(symbol.name());
    }
  }

  static DebugInfo read(Image image, Function<String, Optional<ByteBuffer>> sections) {
    return DwarfReader.read(new ElfDebugInfo(image, sections));
  }

  @Override
  public String name() {
    return image.name();
  }

  @Override
  public Optional<ByteBuffer> section(String name) {
    return sections.apply(name);
  }

  @Override
  public List<String> symbolsAt(int address) {
    return symbols.getOrDefault(address, List.of());
  }

  @Override
  public int byteAt(int address) {
    return contents.byteAt(address);
  }
}
