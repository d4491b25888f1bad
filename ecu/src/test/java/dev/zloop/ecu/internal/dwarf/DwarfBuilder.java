package dev.zloop.ecu.internal.dwarf;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.Charset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Writes DWARF 2 from the standard's layouts, with the forms and codes that CodeWarrior uses. */
final class DwarfBuilder {
  static final String CODEWARRIOR = "CodeWarrior S12/L-ISA C/C++ Compiler";
  static final int SIGNED = 5;
  static final int UNSIGNED = 7;

  /** Big-endian bytes. */
  static final class Bytes extends ByteArrayOutputStream {
    Bytes put(int size, long value) {
      for (int i = size - 1; i >= 0; i--) {
        write((int) (value >> 8 * i));
      }
      return this;
    }

    /** Signed LEB128, which serves for unsigned numbers too. */
    Bytes leb(long value) {
      return value >= -64 && value < 64
          ? put(1, value & 0x7F)
          : put(1, value & 0x7F | 0x80).leb(value >> 7);
    }

    Bytes text(String text) {
      writeBytes(text.getBytes(Charset.forName("windows-1252")));
      return put(1, 0);
    }

    /** The length of {@code inner} in so many bytes, and then {@code inner}. */
    Bytes counted(int size, Bytes inner) {
      put(size, inner.size()).writeBytes(inner.toByteArray());
      return this;
    }
  }

  /** A debugging information entry. */
  static final class Die {
    private record Attribute(int name, int form, Object value) {}

    private final int tag;
    private final List<Attribute> attributes = new ArrayList<>();
    private final List<Die> children = new ArrayList<>();

    private Die(int tag) {
      this.tag = tag;
    }

    Die add(int childTag) {
      var child = new Die(childTag);
      children.add(child);
      return child;
    }

    Die with(int name, int form, Object value) {
      attributes.add(new Attribute(name, form, value));
      return this;
    }

    Die named(String name) {
      return with(0x03, 0x08, name);
    }

    Die sized(int size) {
      return with(0x0B, 0x05, size);
    }

    Die typed(Die type) {
      return with(0x49, 0x13, type);
    }

    Die base(String name, int size, int encoding) {
      return add(0x24).sized(size).with(0x3E, 0x0B, encoding).named(name);
    }

    Die pointer(Die target) {
      return add(0x0F).typed(target).sized(3);
    }

    /** With no size of its own. */
    Die array(Die element, int count) {
      Die array = add(0x01).typed(element);
      array.add(0x21).with(0x2F, 0x05, count - 1);
      return array;
    }

    Die member(String name, Die type, int offset) {
      return add(0x0D)
          .with(0x38, 0x0A, new Bytes().put(1, 0x23).leb(offset))
          .typed(type)
          .named(name);
    }

    void bitField(String name, Die type, int bytes, int bitOffset, int bits) {
      member(name, type, 0).sized(bytes).with(0x0C, 0x0B, bitOffset).with(0x0D, 0x0B, bits);
    }

    Die enumerator(String name, int value) {
      add(0x28).named(name).with(0x1C, 0x06, value);
      return this;
    }

    void variable(String name, Die type, int address, boolean external) {
      add(0x34)
          .typed(type)
          .with(0x3F, 0x0C, external ? 1 : 0)
          .with(0x02, 0x0A, new Bytes().put(1, 3).put(4, address))
          .named(name);
    }

    Die function(String name, int low, int high) {
      return add(0x2E).with(0x11, 0x01, low).with(0x12, 0x01, high).named(name);
    }
  }

  private final List<Die> units = new ArrayList<>();
  private final Bytes lines = new Bytes();
  private final Bytes locations = new Bytes();

  static Bytes register(int number) {
    return number < 32 ? new Bytes().put(1, 0x50 + number) : new Bytes().put(1, 0x90).leb(number);
  }

  static Bytes stack(int offset) {
    return new Bytes().put(1, 0x7F).leb(offset);
  }

  Die unit(String producer, String folder, String file) {
    Die unit =
        new Die(0x11).named(folder + file).with(0x25, 0x08, producer).with(0x1B, 0x08, folder);
    units.add(unit);
    return unit;
  }

  /** Each sequence is pairs of an address and a line, and then the address of its end. */
  void lines(Die unit, String folder, String file, List<List<Integer>> sequences) {
    unit.with(0x10, 0x06, lines.size());
    Bytes header = new Bytes().put(1, 1).put(1, 1).put(1, -1).put(1, 16).put(1, 10);
    header.put(4, 0x00010101).put(4, 0x01000000).put(1, 1);
    (folder.isEmpty() ? header : header.text(folder)).text("");
    header.text("(command-line defines)").put(3, 0);
    header.text(file).leb(folder.isEmpty() ? 0 : 1).put(2, 0).text("");
    Bytes table = new Bytes().put(2, 2).counted(4, header);
    for (List<Integer> sequence : sequences) {
      int address = sequence.get(0);
      int line = 1;
      table.put(2, 0x0402).put(3, 0x000502).put(4, address);
      for (int i = 0; i + 1 < sequence.size(); i += 2) {
        // is_stmt is off for the second row alone.
        if (i == 2 || i == 4) {
          table.put(1, 6);
        }
        int step = sequence.get(i) - address;
        int lineStep = sequence.get(i + 1) - line;
        if (step < 15 && lineStep >= -1 && lineStep < 15) {
          table.put(1, 10 + 16 * step + lineStep + 1);
        } else {
          table.put(1, 2).leb(step).put(1, 3).leb(lineStep).put(1, 1);
        }
        address += step;
        line += lineStep;
      }
      table.put(1, 9).put(2, sequence.get(sequence.size() - 1) - address).put(3, 0x000101);
    }
    lines.counted(4, table);
  }

  /** Gives {@code die} a location list, from pairs of a start and an expression, and the end. */
  void locate(Die die, int attribute, Object... list) {
    die.with(attribute, 0x06, locations.size());
    for (int i = 0; i + 1 < list.length; i += 2) {
      locations.put(4, (int) list[i]).put(4, (int) list[i + 2]).counted(2, (Bytes) list[i + 1]);
    }
    locations.put(8, 0);
  }

  /** The sections by name. */
  Map<String, byte[]> build() {
    var info = new Bytes();
    var abbreviations = new Bytes();
    Map<String, Integer> codes = new HashMap<>();
    for (Die unit : units) {
      Bytes body = new Bytes().put(2, 2).put(4, 0).put(1, 4);
      Map<Die, Integer> offsets = new HashMap<>();
      Map<Integer, Die> references = new HashMap<>();
      write(unit, body, codes, abbreviations, offsets, references);
      ByteBuffer bytes = ByteBuffer.wrap(body.toByteArray());
      references.forEach((at, target) -> bytes.putInt(at, offsets.getOrDefault(target, 0)));
      info.put(4, body.size()).writeBytes(bytes.array());
    }
    Map<String, byte[]> sections = new LinkedHashMap<>();
    sections.put(".debug_info", info.toByteArray());
    sections.put(".debug_abbrev", abbreviations.put(1, 0).toByteArray());
    sections.put(".debug_line", lines.toByteArray());
    sections.put(".debug_loc", locations.toByteArray());
    return sections;
  }

  private static void write(
      Die die,
      Bytes out,
      Map<String, Integer> codes,
      Bytes abbreviations,
      Map<Die, Integer> offsets,
      Map<Integer, Die> references) {
    offsets.put(die, out.size() + 4);
    Bytes shape = new Bytes().leb(die.tag).put(1, die.children.isEmpty() ? 0 : 1);
    die.attributes.forEach(attribute -> shape.leb(attribute.name).leb(attribute.form));
    String key = shape.put(2, 0).toString(Charset.forName("ISO-8859-1"));
    if (codes.putIfAbsent(key, 128 + codes.size()) == null) {
      abbreviations.leb(codes.get(key)).writeBytes(shape.toByteArray());
    }
    out.leb(codes.get(key));
    for (Die.Attribute attribute : die.attributes) {
      if (attribute.value instanceof Die target) {
        references.put(out.size(), target);
        out.put(4, 0);
      } else if (attribute.value instanceof String text) {
        out.text(text);
      } else if (attribute.value instanceof Bytes block) {
        out.counted(1, block);
      } else {
        out.put(attribute.form == 0x05 ? 2 : attribute.form <= 0x06 ? 4 : 1, (int) attribute.value);
      }
    }
    for (Die child : die.children) {
      write(child, out, codes, abbreviations, offsets, references);
    }
    if (!die.children.isEmpty()) {
      out.put(1, 0);
    }
  }
}
