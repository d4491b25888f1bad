package dev.zloop.ecu.internal.dwarf;

import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A debugging information entry. The constants have the standard's names. */
final class Entry {
  static final int TAG_ARRAY_TYPE = 0x01;
  static final int TAG_CLASS_TYPE = 0x02;
  static final int TAG_ENUMERATION_TYPE = 0x04;
  static final int TAG_FORMAL_PARAMETER = 0x05;
  static final int TAG_LEXICAL_BLOCK = 0x0B;
  static final int TAG_MEMBER = 0x0D;
  static final int TAG_POINTER_TYPE = 0x0F;
  static final int TAG_REFERENCE_TYPE = 0x10;
  static final int TAG_STRUCTURE_TYPE = 0x13;
  static final int TAG_SUBROUTINE_TYPE = 0x15;
  static final int TAG_TYPEDEF = 0x16;
  static final int TAG_UNION_TYPE = 0x17;
  static final int TAG_SUBRANGE_TYPE = 0x21;
  static final int TAG_BASE_TYPE = 0x24;
  static final int TAG_CONST_TYPE = 0x26;
  static final int TAG_ENUMERATOR = 0x28;
  static final int TAG_SUBPROGRAM = 0x2E;
  static final int TAG_VARIABLE = 0x34;
  static final int TAG_VOLATILE_TYPE = 0x35;
  static final int TAG_RESTRICT_TYPE = 0x37;

  static final int AT_LOCATION = 0x02;
  static final int AT_NAME = 0x03;
  static final int AT_BYTE_SIZE = 0x0B;
  static final int AT_BIT_OFFSET = 0x0C;
  static final int AT_BIT_SIZE = 0x0D;
  static final int AT_STMT_LIST = 0x10;
  static final int AT_LOW_PC = 0x11;
  static final int AT_HIGH_PC = 0x12;
  static final int AT_COMP_DIR = 0x1B;
  static final int AT_CONST_VALUE = 0x1C;
  static final int AT_PRODUCER = 0x25;
  static final int AT_UPPER_BOUND = 0x2F;
  static final int AT_COUNT = 0x37;
  static final int AT_DATA_MEMBER_LOCATION = 0x38;
  static final int AT_ENCODING = 0x3E;
  static final int AT_EXTERNAL = 0x3F;
  static final int AT_FRAME_BASE = 0x40;
  static final int AT_TYPE = 0x49;
  static final int AT_DATA_BIT_OFFSET = 0x6B;

  /** The tag of entries with one abbreviation code, and their attributes with the form of each. */
  record Abbreviation(int tag, boolean hasChildren, int[] attributes, int[] forms) {}

  private final Abbreviation abbreviation;
  private final Object[] values;
  private final List<Entry> children = new ArrayList<>(0);

  /** Each of {@code values} is a Long, a String or, for a block, a Cursor. */
  Entry(Abbreviation abbreviation, Object[] values) {
    this.abbreviation = abbreviation;
    this.values = values;
  }

  int tag() {
    return abbreviation.tag;
  }

  List<Entry> children() {
    return children;
  }

  List<Entry> children(int tag) {
    return children.stream().filter(child -> child.tag() == tag).toList();
  }

  /** Empty if there is none. */
  String name() {
    return text(AT_NAME);
  }

  String text(int attribute) {
    return value(attribute) instanceof String text ? text : "";
  }

  boolean hasNumber(int attribute) {
    return value(attribute) instanceof Long;
  }

  long number(int attribute, long otherwise) {
    return value(attribute) instanceof Long number ? number : otherwise;
  }

  @Nullable Cursor block(int attribute) {
    return value(attribute) instanceof Cursor block ? block.copy() : null;
  }

  /** 0 if the attribute is absent. */
  int form(int attribute) {
    int index = index(attribute);
    return index < 0 ? 0 : abbreviation.forms[index];
  }

  private @Nullable Object value(int attribute) {
    int index = index(attribute);
    return index < 0 ? null : values[index];
  }

  private int index(int attribute) {
    for (int i = 0; i < values.length; i++) {
      if (abbreviation.attributes[i] == attribute) {
        return i;
      }
    }
    return -1;
  }
}
