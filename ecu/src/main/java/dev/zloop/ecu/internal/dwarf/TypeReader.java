package dev.zloop.ecu.internal.dwarf;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.ecu.internal.debug.Type;
import dev.zloop.ecu.internal.debug.Type.Encoding;
import dev.zloop.ecu.internal.debug.Type.Member;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;

/** Makes the types of one unit. */
final class TypeReader {
  private static final int POINTER_SIZE = 3;
  private static final int OP_PLUS_UCONST = 0x23;
  private static final int ATE_BOOLEAN = 2;
  private static final int ATE_FLOAT = 4;
  private static final int ATE_SIGNED = 5;
  private static final int ATE_SIGNED_CHAR = 6;
  private static final int ATE_UNSIGNED = 7;
  private static final int ATE_UNSIGNED_CHAR = 8;

  /** What a pointer points to, filled in once the type that holds the pointer is complete. */
  private static final class Target implements Supplier<Type> {
    private Type type = Type.VOID;

    @Override
    public Type get() {
      return type;
    }
  }

  /** A type, and how many levels of types it is made of. */
  private record Made(Type type, int levels) {}

  private final Unit unit;
  private final Budget budget;
  private final Map<Entry, Made> made = new HashMap<>();
  private final Deque<Map.Entry<Entry, Target>> pointers = new ArrayDeque<>();
  private int depth;
  private int levelsBelow;

  TypeReader(Unit unit, Budget budget) {
    this.unit = unit;
    this.budget = budget;
  }

  /** The type of a variable, or of a function's result. */
  Type of(Entry owner) {
    Type type = typeOf(owner);
    while (!pointers.isEmpty()) {
      Map.Entry<Entry, Target> pointer = pointers.remove();
      pointer.getValue().type = typeOf(pointer.getKey());
    }
    return type;
  }

  private Type typeOf(Entry owner) {
    Entry entry = unit.typeOf(owner);
    if (entry == null) {
      return Type.VOID;
    }
    int levelsOfSiblings = levelsBelow;
    Made known = made.get(entry);
    if (known == null) {
      requireShallow(++depth);
      levelsBelow = 0;
      Type type = make(entry);
      known = new Made(type, requireShallow(levelsBelow + 1));
      made.put(entry, known);
      depth--;
    }
    levelsBelow = Math.max(levelsOfSiblings, known.levels);
    return known.type;
  }

  private int requireShallow(int levels) {
    if (levels > Unit.MAX_NESTING) {
      throw unit.error(
          "a type holds itself, or is nested deeper than the limit of " + Unit.MAX_NESTING);
    }
    return levels;
  }

  private Type make(Entry entry) {
    int size = bounded(entry.number(Entry.AT_BYTE_SIZE, 0));
    return switch (entry.tag()) {
      case Entry.TAG_BASE_TYPE -> base(entry, size);
      case Entry.TAG_CONST_TYPE, Entry.TAG_VOLATILE_TYPE, Entry.TAG_RESTRICT_TYPE -> typeOf(entry);
      case Entry.TAG_TYPEDEF -> renamed(typeOf(entry), entry.name());
      case Entry.TAG_POINTER_TYPE, Entry.TAG_REFERENCE_TYPE -> pointer(entry, size);
      case Entry.TAG_ARRAY_TYPE -> array(entry);
      case Entry.TAG_ENUMERATION_TYPE -> enumeration(entry, size);
      case Entry.TAG_STRUCTURE_TYPE, Entry.TAG_CLASS_TYPE -> struct("struct", entry, size);
      case Entry.TAG_UNION_TYPE -> struct("union", entry, size);
      case Entry.TAG_SUBROUTINE_TYPE -> new Type.Opaque("function", 0);
      default -> new Type.Opaque("unknown type", size);
    };
  }

  private static Type base(Entry entry, int size) {
    Encoding encoding =
        switch ((int) entry.number(Entry.AT_ENCODING, 0)) {
          case ATE_SIGNED, ATE_SIGNED_CHAR -> Encoding.SIGNED;
          case ATE_UNSIGNED, ATE_UNSIGNED_CHAR, ATE_BOOLEAN -> Encoding.UNSIGNED;
          case ATE_FLOAT -> size == Float.BYTES || size == Double.BYTES ? Encoding.FLOAT : null;
          default -> null;
        };
    return encoding == null || size < 1 || size > Long.BYTES
        ? new Type.Opaque(entry.name(), size)
        : new Type.Base(entry.name(), size, encoding);
  }

  private static Type renamed(Type type, String name) {
    if (type instanceof Type.Struct struct) {
      return new Type.Struct(name, struct.size(), struct.members());
    }
    return type instanceof Type.Base base
        ? new Type.Base(name, base.size(), base.encoding())
        : type;
  }

  private Type pointer(Entry entry, int size) {
    if (size > Integer.BYTES) {
      throw unit.error("a pointer has " + size + " bytes");
    }
    var target = new Target();
    pointers.add(Map.entry(entry, target));
    return new Type.Pointer(size == 0 ? POINTER_SIZE : size, target);
  }

  private Type array(Entry entry) {
    Type type = typeOf(entry);
    List<Entry> bounds = entry.children(Entry.TAG_SUBRANGE_TYPE);
    levelsBelow = requireShallow(levelsBelow + bounds.size());
    for (int i = bounds.size() - 1; i >= 0; i--) {
      Entry bound = bounds.get(i);
      long last = bound.number(Entry.AT_UPPER_BOUND, -1);
      // An array of unknown length has the bound -1, in the width of its form.
      boolean open =
          last == 0xFFFFFFFFL
              || (last == 0xFFFF && bound.form(Entry.AT_UPPER_BOUND) == Unit.FORM_DATA2);
      int count = bounded(bound.number(Entry.AT_COUNT, open ? 0 : last + 1));
      bounded((long) count * type.size());
      type = new Type.Array(type, count);
    }
    return bounds.isEmpty() ? new Type.Array(type, 0) : type;
  }

  private Type enumeration(Entry entry, int size) {
    Map<String, Long> constants = new LinkedHashMap<>();
    for (Entry constant : entry.children(Entry.TAG_ENUMERATOR)) {
      long value = constant.number(Entry.AT_CONST_VALUE, 0);
      // CodeWarrior gives each constant as 4 bytes, and a constant of C is an int.
      boolean isInt = constant.form(Entry.AT_CONST_VALUE) == Unit.FORM_DATA4;
      constants.put(constant.name(), isInt ? (int) value : value);
    }
    return size < 1 || size > Long.BYTES
        ? new Type.Opaque(tagged("enum", entry), size)
        : new Type.Enumeration(tagged("enum", entry), size, constants);
  }

  private Type struct(String keyword, Entry entry, int size) {
    List<Member> members = new ArrayList<>();
    for (Entry child : entry.children(Entry.TAG_MEMBER)) {
      Member member = member(child);
      if (member.offset() + member.size() > size) {
        throw unit.error("the member " + member.name() + " lies outside its " + keyword);
      }
      if (isName(member.name())) {
        members.add(member);
      } else if (member.type() instanceof Type.Struct inner) {
        for (Member each : inner.members()) {
          budget.addItem();
          int offset = member.offset() + each.offset();
          members.add(
              new Member(each.name(), each.type(), offset, each.size(), each.shift(), each.bits()));
        }
      }
    }
    return new Type.Struct(tagged(keyword, entry), size, members);
  }

  private Member member(Entry entry) {
    Type type = typeOf(entry);
    int offset = bounded(offset(entry));
    int bits = bounded(entry.number(Entry.AT_BIT_SIZE, 0));
    if (bits == 0) {
      return new Member(entry.name(), type, offset, type.size(), 0, 0);
    }
    int size = bounded(entry.number(Entry.AT_BYTE_SIZE, type.size()));
    int first = bounded(entry.number(Entry.AT_BIT_OFFSET, 0));
    if (entry.hasNumber(Entry.AT_DATA_BIT_OFFSET)) {
      int position = bounded(entry.number(Entry.AT_DATA_BIT_OFFSET, 0));
      offset = position / Byte.SIZE;
      first = position % Byte.SIZE;
      size = (first + bits + Byte.SIZE - 1) / Byte.SIZE;
    }
    if (size > Long.BYTES || first + bits > size * Byte.SIZE) {
      throw unit.error("the bit field " + entry.name() + " lies outside its bytes");
    }
    // The standard counts from the most significant bit, and CodeWarrior from the least.
    int shift = unit.isCodeWarrior() ? first : size * Byte.SIZE - first - bits;
    return new Member(entry.name(), type, offset, size, shift, bits);
  }

  private long offset(Entry member) {
    Cursor expression = member.block(Entry.AT_DATA_MEMBER_LOCATION);
    if (expression == null) {
      return member.number(Entry.AT_DATA_MEMBER_LOCATION, 0);
    }
    if (expression.nextByte() != OP_PLUS_UCONST) {
      throw unit.error("the member " + member.name() + " has no plain offset");
    }
    return expression.uleb();
  }

  private int bounded(long size) {
    if (size < 0 || size > AddressSpace.ADDRESS_MASK) {
      throw unit.error("a type is larger than the address space");
    }
    return (int) size;
  }

  private static String tagged(String keyword, Entry entry) {
    return isName(entry.name()) ? keyword + " " + entry.name() : keyword;
  }

  /** To what has no name in the source, CodeWarrior gives one that starts with a digit. */
  static boolean isName(String name) {
    return !name.isEmpty() && Character.isJavaIdentifierStart(name.charAt(0));
  }
}
