package dev.zloop.ecu.internal.debug;

import java.util.List;

/**
 * The innermost member or element that holds some bytes of an object.
 *
 * @param path such as {@code [3].state}; empty for the object itself
 * @param offset of those bytes within it
 */
public record Subobject(String path, Type type, int offset) {
  /** Does not enter a union or a run of bit fields, where several names share the bytes. */
  public static Subobject of(Type type, int offset, int size) {
    var whole = new Subobject("", type, offset);
    if (offset < 0 || offset + size > type.size()) {
      return whole;
    }
    if (type instanceof Type.Array array) {
      int index = offset / array.element().size();
      int rest = offset % array.element().size();
      return rest + size > array.element().size()
          ? whole
          : of(array.element(), rest, size).within("[" + index + "]");
    }
    if (type instanceof Type.Struct struct) {
      List<Type.Member> owners =
          struct.members().stream()
              .filter(each -> offset < each.offset() + each.size() && offset + size > each.offset())
              .toList();
      if (owners.size() == 1 && owners.get(0).bits() == 0 && owners.get(0).offset() <= offset) {
        Type.Member member = owners.get(0);
        return of(member.type(), offset - member.offset(), size).within("." + member.name());
      }
    }
    return whole;
  }

  private Subobject within(String step) {
    return new Subobject(step + path, type, offset);
  }
}
