package dev.zloop.ecu.internal.dwarf;

import dev.zloop.ecu.internal.dwarf.Entry.Abbreviation;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** The tree of entries of one compilation unit in {@code .debug_info}. */
final class Unit {
  static final int MAX_NESTING = 64;
  private static final int MAX_ATTRIBUTES = 32;

  static final int FORM_ADDR = 0x01;
  private static final int FORM_BLOCK2 = 0x03;
  private static final int FORM_BLOCK4 = 0x04;
  static final int FORM_DATA2 = 0x05;
  static final int FORM_DATA4 = 0x06;
  private static final int FORM_DATA8 = 0x07;
  private static final int FORM_STRING = 0x08;
  private static final int FORM_BLOCK = 0x09;
  private static final int FORM_BLOCK1 = 0x0A;
  private static final int FORM_DATA1 = 0x0B;
  private static final int FORM_FLAG = 0x0C;
  private static final int FORM_SDATA = 0x0D;
  private static final int FORM_STRP = 0x0E;
  private static final int FORM_UDATA = 0x0F;
  private static final int FORM_REF_ADDR = 0x10;
  private static final int FORM_REF1 = 0x11;
  private static final int FORM_REF2 = 0x12;
  private static final int FORM_REF4 = 0x13;
  private static final int FORM_REF8 = 0x14;
  private static final int FORM_REF_UDATA = 0x15;
  private static final int FORM_SEC_OFFSET = 0x17;
  private static final int FORM_EXPRLOC = 0x18;
  private static final int FORM_FLAG_PRESENT = 0x19;

  private final Sections sections;
  private final Cursor in;
  private final int start;
  private final int version;
  private final int addressSize;
  private final Map<Long, Abbreviation> abbreviations;
  private final Map<Long, Entry> entries = new HashMap<>();
  private final Entry root;

  /** {@code in} covers the unit after its length, which is at {@code start}. */
  Unit(Sections sections, Cursor in, int start) {
    this.sections = sections;
    this.in = in;
    this.start = start;
    version = version(in);
    abbreviations = sections.abbreviations(in.unsigned(4));
    addressSize = in.nextByte();
    if (addressSize < 2 || addressSize > 4) {
      throw in.error("addresses have " + addressSize + " bytes");
    }
    Entry first = entry(0);
    if (first == null) {
      throw in.error("a unit is empty");
    }
    root = first;
  }

  /** Reads the version of a unit or a line table. */
  static int version(Cursor in) {
    int version = (int) in.unsigned(2);
    if (version < 2 || version > 4) {
      throw in.error("DWARF version " + version + " is not 2, 3 or 4");
    }
    return version;
  }

  static Map<Long, Abbreviation> readAbbreviations(Cursor in, Budget budget) {
    Map<Long, Abbreviation> table = new HashMap<>();
    for (long code = in.uleb(); code != 0; code = in.hasMore() ? in.uleb() : 0) {
      budget.addItem();
      int tag = (int) in.uleb();
      boolean hasChildren = in.nextByte() != 0;
      int[] attributes = new int[MAX_ATTRIBUTES + 1];
      int[] forms = new int[MAX_ATTRIBUTES + 1];
      int count = -1;
      do {
        if (++count > MAX_ATTRIBUTES) {
          throw in.error("an entry has more than the limit of " + MAX_ATTRIBUTES + " attributes");
        }
        attributes[count] = (int) in.uleb();
        forms[count] = (int) in.uleb();
      } while (attributes[count] != 0);
      table.put(
          code,
          new Abbreviation(
              tag, hasChildren, Arrays.copyOf(attributes, count), Arrays.copyOf(forms, count)));
    }
    return table;
  }

  Entry root() {
    return root;
  }

  int addressSize() {
    return addressSize;
  }

  boolean isCodeWarrior() {
    return root.text(Entry.AT_PRODUCER).contains("CodeWarrior");
  }

  /** The entry that gives the type of {@code owner}; null for void. */
  @Nullable Entry typeOf(Entry owner) {
    if (!owner.hasNumber(Entry.AT_TYPE)) {
      return null;
    }
    Entry type = entries.get(owner.number(Entry.AT_TYPE, 0));
    if (type == null) {
      throw error("a type is missing");
    }
    return type;
  }

  DwarfException error(String cause) {
    return new DwarfException(cause + " in the unit at byte " + start + " of .debug_info");
  }

  /** Null at the end of a list of children. */
  private @Nullable Entry entry(int depth) {
    long offset = in.position();
    long code = in.hasMore() ? in.uleb() : 0;
    if (code == 0) {
      return null;
    }
    Abbreviation abbreviation = abbreviations.get(code);
    if (abbreviation == null) {
      throw in.error("abbreviation " + code + " is not defined");
    }
    if (depth > MAX_NESTING) {
      throw in.error("entries are nested deeper than the limit of " + MAX_NESTING);
    }
    sections.budget().addItem();
    Object[] values = new Object[abbreviation.forms().length];
    // Each value takes memory, even one that takes no byte of the file.
    sections.budget().addBytes(values.length * Integer.BYTES);
    for (int i = 0; i < values.length; i++) {
      values[i] = value(abbreviation.forms()[i]);
    }
    var entry = new Entry(abbreviation, values);
    entries.put(offset, entry);
    if (abbreviation.hasChildren()) {
      for (Entry child = entry(depth + 1); child != null; child = entry(depth + 1)) {
        entry.children().add(child);
      }
    }
    return entry;
  }

  private Object value(int form) {
    return switch (form) {
      case FORM_ADDR -> in.unsigned(addressSize);
      case FORM_DATA1, FORM_FLAG -> in.unsigned(1);
      case FORM_DATA2 -> in.unsigned(2);
      case FORM_DATA4, FORM_SEC_OFFSET -> in.unsigned(4);
      case FORM_DATA8 -> in.unsigned(8);
      case FORM_SDATA -> in.sleb();
      case FORM_UDATA -> in.uleb();
      case FORM_FLAG_PRESENT -> 1L;
      case FORM_STRING -> in.string();
      case FORM_STRP -> sections.get(".debug_str").at(in.unsigned(4)).string();
      case FORM_BLOCK1 -> in.take(in.unsigned(1));
      case FORM_BLOCK2 -> in.take(in.unsigned(2));
      case FORM_BLOCK4 -> in.take(in.unsigned(4));
      case FORM_BLOCK, FORM_EXPRLOC -> in.take(in.uleb());
      case FORM_REF1 -> start + in.unsigned(1);
      case FORM_REF2 -> start + in.unsigned(2);
      case FORM_REF4 -> start + in.unsigned(4);
      case FORM_REF8 -> start + in.unsigned(8);
      case FORM_REF_UDATA -> start + in.uleb();
      case FORM_REF_ADDR -> in.unsigned(version == 2 ? addressSize : 4);
      default -> throw in.error("form " + form + " is not known");
    };
  }
}
