package dev.zloop.ecu.internal.image;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.text.Hex;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.Optional;
import net.fornwall.jelf.ElfException;
import net.fornwall.jelf.ElfFile;
import net.fornwall.jelf.ElfSectionHeader;
import net.fornwall.jelf.ElfSegment;
import net.fornwall.jelf.ElfSymbol;
import net.fornwall.jelf.ElfSymbolTableSection;
import org.jspecify.annotations.Nullable;

/**
 * Linked ELF files. jelf allocates whatever a header asks for, so each table is checked against the
 * file's size before jelf reads it.
 */
final class ElfReader {
  private static final int MAGIC = 0x7F454C46;
  private static final int S12Z = 0x4DEF;
  private static final int HC12 = 0x35;
  private static final int HEADER_SIZE = 52;
  private static final int SEGMENT_HEADER_SIZE = 32;
  private static final int SECTION_HEADER_SIZE = 40;
  private static final int SYMBOL_SIZE = 16;
  private static final int MAX_SYMBOLS = 250_000;
  private static final int MAX_COPIED = 16 << 20;

  // Offsets of fields, and their values, as the System V ABI names them.
  private static final int EI_CLASS = 4;
  private static final int EI_DATA = 5;
  private static final int E_TYPE = 16;
  private static final int E_MACHINE = 18;
  private static final int E_PHOFF = 28;
  private static final int E_SHOFF = 32;
  private static final int E_PHENTSIZE = 42;
  private static final int E_PHNUM = 44;
  private static final int E_SHENTSIZE = 46;
  private static final int E_SHNUM = 48;
  private static final int E_SHSTRNDX = 50;
  private static final int SH_NAME = 0;
  private static final int SH_TYPE = 4;
  private static final int SH_FLAGS = 8;
  private static final int SH_ADDR = 12;
  private static final int SH_OFFSET = 16;
  private static final int SH_SIZE = 20;
  private static final int SH_LINK = 24;
  private static final int SH_ENTSIZE = 36;
  private static final int SHF_ALLOC = 2;
  private static final short SHN_UNDEF = 0;
  private static final short SHN_ABS = (short) 0xFFF1;

  private final String name;
  private final byte[] bytes;
  private final ByteBuffer view;
  private long copied;

  private ElfReader(String name, byte[] bytes) {
    this.name = name;
    this.bytes = bytes;
    view = ByteBuffer.wrap(bytes);
  }

  static boolean recognises(byte[] bytes) {
    return bytes.length >= Integer.BYTES && ByteBuffer.wrap(bytes).getInt() == MAGIC;
  }

  static Image read(String name, byte[] bytes) {
    return new ElfReader(name, bytes).image();
  }

  private Image image() {
    requireInFile("the header", 0, HEADER_SIZE);
    requireLinkedForS12z();
    requireTable("the segment table", E_PHOFF, E_PHNUM, E_PHENTSIZE, SEGMENT_HEADER_SIZE);
    requireTable("the section table", E_SHOFF, E_SHNUM, E_SHENTSIZE, SECTION_HEADER_SIZE);
    byte[] readable = bytes;
    if (half(E_SHNUM) == 0) {
      // jelf refuses a file stripped of its sections, though it reads none until asked.
      readable = ByteBuffer.wrap(bytes.clone()).putShort(E_SHNUM, (short) 1).array();
    }
    try {
      ElfFile elf = ElfFile.from(readable);
      return new Image(
          name,
          segments(elf),
          symbols(elf),
          List.of(),
          image -> ElfDebugInfo.read(image, this::section));
    } catch (ElfException e) {
      throw damaged(String.valueOf(e.getMessage()));
    }
  }

  private void requireLinkedForS12z() {
    boolean little = bytes[EI_DATA] == ElfFile.DATA_LSB;
    boolean wide = bytes[EI_CLASS] == ElfFile.CLASS_64;
    int machine = little ? Character.reverseBytes(view.getChar(E_MACHINE)) : half(E_MACHINE);
    if (machine == HC12) {
      throw InputException.in(
          name,
          "built for the HC12/S12 CPU (ELF machine 0x35), whose instructions the S12Z cannot run;"
              + " rebuild it for an S12Z part");
    }
    if (little || wide || machine != S12Z) {
      throw InputException.in(
          name,
          "a %s-bit %s-endian ELF file for machine %s; S12Z firmware is 32-bit big-endian for machine 0x4DEF"
              .formatted(wide ? 64 : 32, little ? "little" : "big", Hex.of(machine, 4)));
    }
    if (half(E_TYPE) == ElfFile.ET_REL) {
      throw InputException.in(
          name, "an object file that is not linked yet; give the linker's output");
    }
    if (half(E_TYPE) != ElfFile.ET_EXEC) {
      throw InputException.in(name, "ELF type " + half(E_TYPE) + " is not a linked program");
    }
  }

  private void requireTable(
      String table, int offsetField, int countField, int sizeField, int size) {
    int count = half(countField);
    if (count > Short.MAX_VALUE) {
      throw InputException.in(
          name, table + " has " + count + " entries, and the limit is " + Short.MAX_VALUE);
    }
    if (count > 0) {
      if (half(sizeField) != size) {
        throw damaged(table + " has entries of " + half(sizeField) + " bytes, not " + size);
      }
      requireInFile(table, word(offsetField), (long) count * size);
    }
  }

  /** Only bytes in the file are loaded: CodeWarrior lays empty segments over the registers. */
  private List<Segment> segments(ElfFile elf) {
    List<ElfSegment> loaded = new ArrayList<>();
    boolean hasLoadAddresses = false;
    for (int i = 0; i < elf.e_phnum; i++) {
      ElfSegment segment = elf.getProgramHeader(i);
      if (segment.p_type == ElfSegment.PT_LOAD && segment.p_filesz != 0) {
        loaded.add(segment);
        // CodeWarrior leaves p_paddr 0. GNU ld sets it, for initialised data to the copy in flash.
        hasLoadAddresses |= segment.p_paddr != 0;
      }
    }
    BitSet contents = hasLoadAddresses ? sectionContents() : new BitSet();
    if (contents.isEmpty()) {
      contents.set(0, bytes.length);
    }
    List<Segment> segments = new ArrayList<>();
    for (ElfSegment segment : loaded) {
      long address = unsigned(hasLoadAddresses ? segment.p_paddr : segment.p_vaddr);
      long offset = unsigned(segment.p_offset);
      long size = unsigned(segment.p_filesz);
      requireInFile("a segment", offset, size);
      spend(size);
      int start = (int) offset;
      BitSet wanted = contents.get(start, start + (int) size);
      for (int from = wanted.nextSetBit(0); from >= 0; ) {
        int to = wanted.nextClearBit(from);
        segments.add(
            new Segment(address + from, Arrays.copyOfRange(bytes, start + from, start + to), name));
        from = wanted.nextSetBit(to);
      }
      if (segments.size() > Short.MAX_VALUE) {
        throw InputException.in(
            name, "more than the limit of " + Short.MAX_VALUE + " blocks of data");
      }
    }
    return segments;
  }

  /**
   * The bytes of the file that a programmer would burn. GNU ld aligns segments to pages, and so
   * takes into them the zeros between sections and even the file's own headers.
   */
  private BitSet sectionContents() {
    var contents = new BitSet();
    long total = 0;
    for (int index = 0; index < half(E_SHNUM); index++) {
      if ((sectionWord(index, SH_FLAGS) & SHF_ALLOC) != 0
          && sectionWord(index, SH_TYPE) != ElfSectionHeader.SHT_NOBITS) {
        long offset = sectionWord(index, SH_OFFSET);
        long size = sectionWord(index, SH_SIZE);
        requireInFile("a section", offset, size);
        total += size;
        if (total > MAX_COPIED) {
          throw InputException.in(name, "its sections total more than the limit of 16 MiB");
        }
        contents.set((int) offset, (int) (offset + size));
      }
    }
    return contents;
  }

  private List<Symbol> symbols(ElfFile elf) {
    for (int index = 0; index < half(E_SHNUM); index++) {
      if (sectionWord(index, SH_TYPE) == ElfSectionHeader.SHT_SYMTAB) {
        return symbols(elf, index);
      }
    }
    return List.of();
  }

  private List<Symbol> symbols(ElfFile elf, int table) {
    long size = sectionWord(table, SH_SIZE);
    requireInFile("the symbol table", sectionWord(table, SH_OFFSET), size);
    long link = sectionWord(table, SH_LINK);
    if (sectionWord(table, SH_ENTSIZE) != SYMBOL_SIZE
        || link >= half(E_SHNUM)
        || sectionWord((int) link, SH_TYPE) != ElfSectionHeader.SHT_STRTAB) {
      throw damaged("the symbol table has a wrong entry size or no table of names");
    }
    // The first entry is no symbol.
    if (size / SYMBOL_SIZE - 1 > MAX_SYMBOLS) {
      throw InputException.in(name, "more than the limit of " + MAX_SYMBOLS + " symbols");
    }
    long names = sectionWord((int) link, SH_OFFSET);
    long namesSize = sectionWord((int) link, SH_SIZE);
    requireInFile("the table of names", names, namesSize);
    List<Symbol> symbols = new ArrayList<>();
    for (ElfSymbol symbol : ((ElfSymbolTableSection) elf.getSection(table)).symbols) {
      Symbol.Kind kind = kind(symbol);
      if (kind != null) {
        String text = string(names + unsigned(symbol.st_name), names + namesSize);
        int length = (int) Math.min(unsigned(symbol.st_size), AddressSpace.ADDRESS_MASK);
        boolean local = symbol.getBinding() == ElfSymbol.BINDING_LOCAL;
        if (!text.isEmpty()) {
          symbols.add(new Symbol(text, (int) symbol.st_value, length, kind, local));
        }
      }
    }
    addStackBounds(symbols);
    return symbols;
  }

  /** CodeWarrior's linker gives these two to code that asks, but lists only the section. */
  private void addStackBounds(List<Symbol> symbols) {
    for (int index = 0; index < half(E_SHNUM); index++) {
      if (isCalled(index, ".stack")) {
        int start = (int) sectionWord(index, SH_ADDR);
        addConstant(symbols, "__SEG_START_SSTACK", start);
        addConstant(symbols, "__SEG_END_SSTACK", start + (int) sectionWord(index, SH_SIZE));
        return;
      }
    }
  }

  private static void addConstant(List<Symbol> symbols, String text, int value) {
    if (symbols.stream().noneMatch(symbol -> symbol.name().equals(text))) {
      symbols.add(new Symbol(text, value, 0, Symbol.Kind.CONSTANT, false));
    }
  }

  /** As much of a section as the file holds. */
  private Optional<ByteBuffer> section(String text) {
    for (int index = 0; index < half(E_SHNUM); index++) {
      if (isCalled(index, text)) {
        int start = (int) Math.min(sectionWord(index, SH_OFFSET), bytes.length);
        // One byte where none is left, so that the loss shows as damage.
        long size = sectionWord(index, SH_SIZE);
        return Optional.of(
            size > 0 && start == bytes.length
                ? ByteBuffer.allocate(1)
                : view.slice(start, (int) Math.min(size, bytes.length - start)));
      }
    }
    return Optional.empty();
  }

  private boolean isCalled(int section, String text) {
    if (half(E_SHSTRNDX) >= half(E_SHNUM)) {
      return false;
    }
    byte[] wanted = (text + '\0').getBytes(StandardCharsets.US_ASCII);
    long start = sectionWord(half(E_SHSTRNDX), SH_OFFSET) + sectionWord(section, SH_NAME);
    return start + wanted.length <= bytes.length
        && Arrays.equals(bytes, (int) start, (int) start + wanted.length, wanted, 0, wanted.length);
  }

  private static Symbol.@Nullable Kind kind(ElfSymbol symbol) {
    if (symbol.st_shndx == SHN_UNDEF) {
      return null;
    }
    return switch (symbol.getType()) {
      case ElfSymbol.STT_FUNC -> Symbol.Kind.FUNCTION;
      case ElfSymbol.STT_OBJECT -> Symbol.Kind.OBJECT;
      case ElfSymbol.STT_NOTYPE ->
          symbol.st_shndx == SHN_ABS ? Symbol.Kind.CONSTANT : Symbol.Kind.LABEL;
      default -> null;
    };
  }

  private String string(long start, long limit) {
    for (long end = start; end < limit; end++) {
      if (bytes[(int) end] == 0) {
        spend(end - start);
        return new String(bytes, (int) start, (int) (end - start), StandardCharsets.UTF_8);
      }
    }
    throw damaged("a symbol's name lies outside the table of names");
  }

  /** Many entries can point at the same bytes, so the total is limited, not just each copy. */
  private void spend(long size) {
    copied += size;
    if (copied > MAX_COPIED) {
      throw InputException.in(
          name, "segments and symbol names total more than the limit of 16 MiB");
    }
  }

  private void requireInFile(String what, long offset, long size) {
    if (offset + size > bytes.length) {
      throw InputException.in(
          name,
          "the ELF file is cut short or damaged: %s ends at byte %s, but the file has %s"
              .formatted(what, offset + size, bytes.length));
    }
  }

  private InputException damaged(String cause) {
    return InputException.in(name, "the ELF file is damaged: " + cause);
  }

  private long sectionWord(int section, int field) {
    return word((int) word(E_SHOFF) + section * SECTION_HEADER_SIZE + field);
  }

  private int half(int offset) {
    return view.getChar(offset);
  }

  private long word(int offset) {
    return unsigned(view.getInt(offset));
  }

  /** jelf extends the sign of 32-bit fields. */
  private static long unsigned(long field) {
    return field & 0xFFFFFFFFL;
  }
}
