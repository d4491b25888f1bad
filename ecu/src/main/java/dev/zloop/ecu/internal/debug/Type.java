package dev.zloop.ecu.internal.debug;

import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Supplier;

/** A C type. A typedef is its target under another name, and qualifiers are dropped. */
public sealed interface Type {
  Type VOID = new Opaque("void", 0);

  /** As C writes it, such as {@code unsigned int}, {@code tSCI *} or {@code char[2][8]}. */
  String name();

  /** In bytes; 0 if it is not known. */
  int size();

  /** What only a symbol describes. Its name is empty, and 1 to 4 bytes read as unsigned. */
  static Type untyped(int size) {
    return new Opaque("", size);
  }

  /** For showing what has only a size: a number if it is short, and otherwise an array of bytes. */
  static Type plain(int size) {
    return size <= Integer.BYTES ? untyped(size) : new Array(integer(1, false), size);
  }

  static Type integer(int size, boolean signed) {
    return new Base(
        (signed ? "int" : "uint") + Byte.SIZE * size + "_t",
        size,
        signed ? Encoding.SIGNED : Encoding.UNSIGNED);
  }

  /** Whether the type is a number, an enum or a pointer. */
  static boolean isScalar(Type type) {
    return type instanceof Base || type instanceof Enumeration || type instanceof Pointer;
  }

  /** How the bits of a {@link Base} are read. */
  enum Encoding {
    UNSIGNED,
    SIGNED,
    /** IEEE 754, of 4 or 8 bytes. */
    FLOAT
  }

  /** A number of 1 to 8 bytes. */
  record Base(String name, int size, Encoding encoding) implements Type {}

  /** An enum. It is signed if a constant is negative. */
  record Enumeration(String name, int size, Map<String, Long> constants) implements Type {
    public Enumeration {
      constants = Collections.unmodifiableMap(new LinkedHashMap<>(constants));
    }

    public boolean isSigned() {
      return constants.values().stream().anyMatch(value -> value < 0);
    }

    /** The first constant with this value. */
    public Optional<String> nameOf(long value) {
      return constants.entrySet().stream()
          .filter(constant -> constant.getValue() == value)
          .map(Map.Entry::getKey)
          .findFirst();
    }
  }

  /** A pointer. Its target comes late, since a struct can point to itself. */
  record Pointer(int size, Supplier<Type> lateTarget) implements Type {
    private static final int MAX_STARS = 8;

    public Type target() {
      return lateTarget.get();
    }

    @Override
    public String name() {
      // A loop and not recursion, because a damaged pointer can lead back to itself.
      var suffix = new StringBuilder();
      Type type = this;
      for (int i = 0; i < MAX_STARS; i++) {
        if (type instanceof Pointer pointer) {
          suffix.insert(0, "*");
          type = pointer.target();
        } else if (type instanceof Array array) {
          suffix.insert(0, "[" + array.count() + "]");
          type = array.element();
        } else {
          return type.name() + " " + suffix;
        }
      }
      return "pointer";
    }
  }

  /** An array. {@code count} is 0 if it is not known. */
  record Array(Type element, int count) implements Type {
    @Override
    public String name() {
      var bounds = new StringBuilder();
      Type type = this;
      while (type instanceof Array array) {
        bounds.append('[').append(array.count == 0 ? "" : array.count).append(']');
        type = array.element;
      }
      return type.name() + bounds;
    }

    @Override
    public int size() {
      return element.size() * count;
    }
  }

  /** A struct or a union. The members of an unnamed inner one count as its own. */
  record Struct(String name, int size, List<Member> members) implements Type {
    public Struct {
      members = List.copyOf(members);
    }
  }

  /** {@code void}, a function, or a type that zloop cannot read. */
  record Opaque(String name, int size) implements Type {}

  /**
   * A member of a {@link Struct}.
   *
   * @param size the bytes at {@code offset} that hold it
   * @param shift of a bit field, its lowest bit within those bytes, read as one big-endian number
   * @param bits of a bit field, its width; otherwise 0
   */
  record Member(String name, Type type, int offset, int size, int shift, int bits) {}
}
