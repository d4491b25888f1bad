package dev.zloop.cpu.internal.asm;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.cpu.internal.asm.Expression.Scope;
import java.util.Arrays;

/** What a line leaves to be done once addresses are known. */
sealed interface Statement {
  int MEMORY_SIZE = AddressSpace.ADDRESS_MASK + 1;

  /** A label or an equate. */
  record Definition(Symbol symbol) implements Statement {}

  /** {@code .org}. */
  record Origin(Expression address) implements Statement {}

  /** A line that could not be read, kept so that errors are reported in order. */
  record Fault(Problem problem) implements Statement {}

  /** Something that takes up memory. */
  sealed interface Content extends Statement permits Bytes, Value, Fill, Padding, Vector, Code {
    int size(Scope scope);

    byte[] bytes(Scope scope);
  }

  record Bytes(byte[] content) implements Content {
    @Override
    public int size(Scope scope) {
      return content.length;
    }

    @Override
    public byte[] bytes(Scope scope) {
      return content;
    }
  }

  /** A big-endian number, signed or not. */
  record Value(int width, Expression value) implements Content {
    @Override
    public int size(Scope scope) {
      return width;
    }

    @Override
    public byte[] bytes(Scope scope) {
      long number = value.value(scope);
      if (width < Long.BYTES) {
        long count = 1L << Byte.SIZE * width;
        Problem.within("value", number, -count / 2, count - 1);
      }
      byte[] bytes = new byte[width];
      for (int i = 0; i < width; i++) {
        bytes[i] = (byte) (number >> Byte.SIZE * (width - 1 - i));
      }
      return bytes;
    }
  }

  record Fill(Expression count, Value unit) implements Content {
    @Override
    public int size(Scope scope) {
      long units = Problem.within("count", count.value(scope), 0, MEMORY_SIZE / unit.width);
      return (int) units * unit.width;
    }

    @Override
    public byte[] bytes(Scope scope) {
      byte[] one = unit.bytes(scope);
      byte[] bytes = new byte[size(scope)];
      for (int i = 0; i < bytes.length; i++) {
        bytes[i] = one[i % one.length];
      }
      return bytes;
    }
  }

  /**
   * Bytes up to the next multiple of {@code alignment}, or none if that takes over {@code most}.
   */
  record Padding(int alignment, Value filler, long most) implements Content {
    @Override
    public int size(Scope scope) {
      int size = (int) (-scope.here() & (alignment - 1));
      return size > most ? 0 : size;
    }

    @Override
    public byte[] bytes(Scope scope) {
      byte[] bytes = new byte[size(scope)];
      Arrays.fill(bytes, filler.bytes(scope)[0]);
      return bytes;
    }
  }

  /** A vector's slot, which lies at its own address and not in the current section. */
  record Vector(int slot, Expression handler) implements Content {
    static final int SIZE = 4;

    @Override
    public int size(Scope scope) {
      return SIZE;
    }

    @Override
    public byte[] bytes(Scope scope) {
      Problem.within("handler address", handler.value(scope), 0, AddressSpace.ADDRESS_MASK);
      return new Value(SIZE, handler).bytes(scope);
    }
  }
}
