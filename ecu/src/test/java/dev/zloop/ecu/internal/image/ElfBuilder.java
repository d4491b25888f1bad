package dev.zloop.ecu.internal.image;

import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.HexFormat;

/** Writes small ELF files from the layouts in the System V ABI. */
public final class ElfBuilder {
  public static final int LOCAL_OBJECT = 0x01;
  static final int GLOBAL_LABEL = 0x10;
  public static final int GLOBAL_FUNCTION = 0x12;
  static final int FILE = 0x04;
  static final int ABSOLUTE = 0xFFF1;

  private final ByteBuffer file;
  private final ByteBuffer segments = ByteBuffer.allocate(512);
  private final ByteBuffer sections = ByteBuffer.allocate(512).position(40);
  private final ByteBuffer symbols;
  private final StringBuilder names = new StringBuilder("\0");

  ElfBuilder() {
    this(2048);
  }

  public ElfBuilder(int room) {
    file = ByteBuffer.allocate(room).position(52);
    symbols = ByteBuffer.allocate(room).position(16);
  }

  /** A segment of sections, each given in hexadecimal; one starting with - is padding instead. */
  public ElfBuilder segment(int virtual, int physical, int memorySize, String... pieces) {
    int start = file.position();
    for (String piece : pieces) {
      byte[] bytes = HexFormat.of().parseHex(piece.replace("-", ""));
      if (!piece.startsWith("-")) {
        section(1, 2, bytes.length, 0, 0);
      }
      file.put(bytes);
    }
    for (int word :
        new int[] {1, start, virtual, physical, file.position() - start, memorySize, 5, 0}) {
      segments.putInt(word);
    }
    return this;
  }

  public ElfBuilder symbol(String name, int value, int size, int info, int section) {
    symbols.putInt(names.length()).putInt(value).putInt(size);
    symbols.put((byte) info).put((byte) 0).putShort((short) section);
    names.append(name).append('\0');
    return this;
  }

  /** A named section that takes no room in the file. */
  ElfBuilder reserve(String name, int address, int size) {
    for (int word : new int[] {names.length(), 8, 3, address, 0, size, 0, 0, 1, 0}) {
      sections.putInt(word);
    }
    names.append(name).append('\0');
    return this;
  }

  /** A named section that is not loaded. */
  public ElfBuilder contents(String name, byte[] bytes) {
    int header = sections.position();
    section(1, 0, bytes.length, 0, 0);
    sections.putInt(header, names.length());
    names.append(name).append('\0');
    file.put(bytes);
    return this;
  }

  public byte[] build() {
    int namesIndex = sections.position() / 40 + 1;
    section(2, 0, symbols.position(), namesIndex, 16);
    file.put(symbols.flip());
    section(3, 0, names.length(), 0, 0);
    file.put(names.toString().getBytes(StandardCharsets.US_ASCII));
    int sectionTable = file.position();
    int segmentTable = file.put(sections.flip()).position();
    int size = file.put(segments.flip()).position();
    file.position(0).putInt(0x7F454C46).putInt(0x01020100).putLong(0);
    file.putShort((short) 2).putShort((short) 0x4DEF).putInt(1).putInt(0);
    file.putInt(segmentTable).putInt(sectionTable).putInt(0);
    for (int half : new int[] {52, 32, segments.limit() / 32, 40, namesIndex + 1, namesIndex}) {
      file.putShort((short) half);
    }
    return Arrays.copyOf(file.array(), size);
  }

  private void section(int type, int flags, int size, int link, int entrySize) {
    for (int word : new int[] {0, type, flags, 0, file.position(), size, link, 0, 1, entrySize}) {
      sections.putInt(word);
    }
  }
}
