package dev.zloop.ecu.internal.place;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.ecu.internal.debug.Subobject;
import dev.zloop.ecu.internal.debug.Type;
import java.util.AbstractList;
import java.util.List;
import java.util.Optional;

/**
 * A typed object in the firmware, or a part of one. It holds no value: each read goes to the chip,
 * and follows pointers as they are then. What cannot be read or written is an InputException.
 */
public final class Variable {
  private static final int MAX_LISTED = 8;

  private final MemoryAccess memory;
  private final String path;
  private final Type.Member part;
  private final Storage storage;

  public Variable(MemoryAccess memory, String name, Type type, Storage storage) {
    this(memory, name, whole(name, type), storage);
  }

  private Variable(MemoryAccess memory, String path, Type.Member part, Storage storage) {
    this.memory = memory;
    this.path = path;
    this.part = part;
    this.storage = storage;
  }

  /** The whole expression, such as {@code table[3].state}. */
  public String path() {
    return path;
  }

  /** The last step of the path, such as {@code state} or {@code [3]}. */
  public String name() {
    return part.name();
  }

  public Type type() {
    return part.type();
  }

  /** In bytes; 0 if it is not known. For a bit field, the bytes that hold it. */
  public int size() {
    return part.size();
  }

  public boolean isBitField() {
    return part.bits() != 0;
  }

  /** Whether the address stays the same, as it does unless the path goes through a pointer. */
  public boolean isFixed() {
    return storage instanceof Storage.Fixed;
  }

  /**
   * Whether it has a value as a number. A struct or an array of 1 to 4 bytes counts as unsigned.
   */
  public boolean isNumber() {
    return size() >= 1 && size() <= (isScalar() ? Long.BYTES : Integer.BYTES);
  }

  /** Whether it is a number, an enum or a pointer. */
  public boolean isScalar() {
    return Type.isScalar(type());
  }

  public boolean isSigned() {
    return format().isSigned();
  }

  /** Why it cannot be read now, if it cannot. */
  public Optional<String> unavailable() {
    if (storage instanceof Storage.Unavailable none) {
      return Optional.of(none.reason());
    }
    try {
      if (!(storage instanceof Storage.InRegister)) {
        memory.peek(address(), Math.min(1, size()));
        memory.peek(address() + Math.max(0, size() - 1), Math.min(1, size()));
      }
      return Optional.empty();
    } catch (InputException e) {
      return Optional.of(String.valueOf(e.getMessage()));
    }
  }

  /** Whether {@link #address} has an answer, as far as that does not depend on a pointer. */
  public boolean isInMemory() {
    return storage instanceof Storage.Fixed || storage instanceof Storage.Indirect;
  }

  /** Where it is now. */
  public int address() {
    if (storage instanceof Storage.Indirect indirect) {
      long target = indirect.pointer().integer();
      if (target == 0) {
        throw new InputException(indirect.pointer().path + " is a null pointer");
      }
      return (int) (target + indirect.offset()) & AddressSpace.ADDRESS_MASK;
    }
    if (storage instanceof Storage.Fixed fixed) {
      return fixed.address();
    }
    throw new InputException(
        storage instanceof Storage.Unavailable none
            ? path + " is unavailable: " + none.reason()
            : path + " is in a CPU register, and has no address");
  }

  /** The variable that is now at this path, which stays put when a pointer on the path moves. */
  public Variable pinned() {
    return new Variable(memory, path, part, new Storage.Fixed(address()));
  }

  /** Where it is now. */
  public Place place() {
    return new Place(List.of(address()), size(), part.shift(), part.bits(), false);
  }

  /** The value, with its sign. That of a floating-point variable is cut to a whole number. */
  public long integer() {
    return format().integer(bits());
  }

  public double number() {
    return format().number(bits());
  }

  /** The value as C would show it, with an enum's name; {@code <unavailable: why>} if none. */
  public String text() {
    return ValueText.of(this);
  }

  /** Converts between values of this variable and text. */
  public NumberFormat format() {
    return new NumberFormat(path, type(), isBitField() ? part.bits() : Byte.SIZE * size());
  }

  /** Writes a number, an enum's constant or a character such as {@code 'a'}, if it fits. */
  public void write(String value) {
    requireNumber();
    long bits = format().encode(value);
    if (isBitField()) {
      long mask = format().mask() << part.shift();
      bits = container() & ~mask | bits << part.shift();
    }
    if (storage instanceof Storage.InRegister in) {
      in.cpu().set(in.register(), (int) bits);
      return;
    }
    int address = address();
    int low = Math.min(size(), Integer.BYTES);
    memory.peek(address, size());
    if (size() > low) {
      memory.poke(address, size() - low, (int) (bits >>> Integer.SIZE));
    }
    memory.poke(address + size() - low, low, (int) bits);
  }

  /** The same bytes as a whole number of another size or sign. A bit field keeps its size. */
  public Variable asInteger(int size, boolean signed) {
    if (isBitField() && size != size()) {
      throw new InputException(path + " is a bit field, which has a size of its own");
    }
    Type type = Type.integer(size, signed);
    var member = new Type.Member(name(), type, 0, size, part.shift(), part.bits());
    return new Variable(memory, path, member, storage);
  }

  /** The members of a struct, the elements of an array, or what a pointer points to. */
  public List<Variable> children() {
    if (type() instanceof Type.Struct struct) {
      return struct.members().stream().map(this::member).toList();
    }
    if (type() instanceof Type.Array array) {
      return new AbstractList<>() {
        @Override
        public Variable get(int index) {
          return element(index);
        }

        @Override
        public int size() {
          return array.count();
        }
      };
    }
    if (type() instanceof Type.Pointer pointer && pointer.target().size() > 0) {
      return pointer.target() instanceof Type.Struct ? target().children() : List.of(target());
    }
    return List.of();
  }

  /** Looks through a pointer, so a dot does what an arrow does. */
  Variable member(String name) {
    if (type() instanceof Type.Pointer pointer && pointer.target() instanceof Type.Struct) {
      return target().member(name);
    }
    if (!(type() instanceof Type.Struct struct)) {
      throw new InputException("no member \"%s\" in %s, %s".formatted(name, path, describeType()));
    }
    for (Type.Member member : struct.members()) {
      if (member.name().equals(name)) {
        return member(member);
      }
    }
    List<String> names = struct.members().stream().map(Type.Member::name).toList();
    String hint = Spelling.hint(name, names);
    if (hint.isEmpty() && !names.isEmpty()) {
      hint = "; it has " + String.join(", ", names.subList(0, Math.min(names.size(), MAX_LISTED)));
      hint += names.size() > MAX_LISTED ? ", ..." : "";
    }
    throw new InputException("no member \"" + name + "\" in " + path + hint);
  }

  Variable element(long index) {
    Type element;
    Storage start;
    if (type() instanceof Type.Array array) {
      if (index < 0 || (array.count() > 0 && index >= array.count())) {
        throw new InputException(
            "%s has the elements 0 to %d, not %d".formatted(path, array.count() - 1, index));
      }
      element = array.element();
      start = storage;
    } else if (type() instanceof Type.Pointer) {
      element = target().type();
      start = target().storage;
    } else {
      throw new InputException("no element " + index + " in " + path + ", " + describeType());
    }
    if (Math.abs(index) > AddressSpace.ADDRESS_MASK) {
      throw new InputException("the index " + index + " is outside the 24-bit address space");
    }
    String name = "[" + index + "]";
    return new Variable(
        memory, operand() + name, whole(name, element), start.plus(index * element.size()));
  }

  /** What this pointer points to. */
  Variable target() {
    if (!(type() instanceof Type.Pointer pointer) || pointer.target().size() == 0) {
      throw new InputException("nothing to read through " + path + ", " + describeType());
    }
    return new Variable(memory, "*" + path, pointer.target(), new Storage.Indirect(this, 0));
  }

  /** So many bytes on. It has a type and a size if a number starts just there. */
  Variable plus(String newPath, long offset) {
    Subobject inner = Subobject.of(type(), (int) Math.max(-1, Math.min(offset, size())), 1);
    Type type = inner.offset() == 0 && Type.isScalar(inner.type()) ? inner.type() : Type.untyped(0);
    return new Variable(memory, newPath, type, storage.plus(offset));
  }

  /** Refuses what has no value as a number. */
  public Variable requireNumber() {
    if (!isNumber()) {
      List<Variable> parts = children();
      throw new InputException(
          path
              + (size() == 0 ? " has no known size" : " has " + size() + " bytes")
              + (parts.isEmpty() ? "" : "; name a part, such as " + parts.get(0).path));
    }
    return this;
  }

  /** The variable's own bits, at the low end. */
  long bits() {
    requireNumber();
    return container() >>> part.shift() & format().mask();
  }

  private long container() {
    if (storage instanceof Storage.InRegister in) {
      return Integer.toUnsignedLong(in.cpu().get(in.register()));
    }
    long value = 0;
    for (byte next : memory.peek(address(), size())) {
      value = value << Byte.SIZE | next & 0xFF;
    }
    return value;
  }

  private Variable member(Type.Member member) {
    String owner = path.matches("\\*[^*].*") ? path.substring(1) + "->" : operand() + ".";
    return new Variable(memory, owner + member.name(), member, storage.plus(member.offset()));
  }

  private String operand() {
    return path.startsWith("*") ? "(" + path + ")" : path;
  }

  private String describeType() {
    return type().name().isEmpty()
        ? "for which the firmware has no type"
        : "whose type is " + type().name();
  }

  private static Type.Member whole(String name, Type type) {
    return new Type.Member(name, type, 0, type.size(), 0, 0);
  }
}
