package dev.zloop.cpu.internal.asm;

import dev.zloop.cpu.internal.isa.Decoder;
import dev.zloop.cpu.internal.isa.Instruction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/**
 * Machine code for every opcode of both pages with every value of the byte after it, and with every
 * value of each later postbyte in turn. All other bytes are random.
 *
 * <p>Where eight opcodes differ only in a register, they take turns at the later postbytes, unless
 * the system property {@code zloop.exhaustive} is true.
 */
final class Samples {
  private static final int PAGE_2 = 0x1B;
  private static final int BATCH = 50_000;

  private final Random random = new Random(12);
  private final Consumer<List<byte[]>> consumer;
  private final List<byte[]> batch = new ArrayList<>();
  private int count;

  private Samples(Consumer<List<byte[]>> consumer) {
    this.consumer = consumer;
  }

  /** Hands over the samples a batch at a time, and returns how many there were. */
  static int inBatches(Consumer<List<byte[]>> consumer) {
    var samples = new Samples(consumer);
    for (int opcode = 0; opcode < 256; opcode++) {
      if (opcode != PAGE_2) {
        samples.addOpcode((byte) opcode);
      }
      samples.addOpcode((byte) PAGE_2, (byte) opcode);
    }
    consumer.accept(samples.batch);
    return samples.count;
  }

  static Instruction decode(byte[] bytes, int address) {
    return Decoder.decode(at -> bytes[at - address], address);
  }

  private void addOpcode(byte... opcode) {
    int postbyte = opcode.length;
    for (int value = 0; value < 256; value++) {
      byte[] bytes = randomAfter(opcode, postbyte, value);
      if (add(bytes) == opcode.length) {
        return;
      }
      if (Boolean.getBoolean("zloop.exhaustive") || hasTurn(bytes, postbyte)) {
        for (int later = postbyte + 1; later < decode(bytes, 0).length(); later++) {
          if (decidesLength(bytes, later)) {
            for (int second = 0; second < 256; second++) {
              add(randomAfter(bytes, later, second));
            }
          }
        }
      }
    }
  }

  private static boolean hasTurn(byte[] bytes, int postbyte) {
    int value = bytes[postbyte] & 0xFF;
    byte[] sibling = bytes.clone();
    sibling[postbyte - 1] = (byte) (bytes[postbyte - 1] & ~7 | (value + value / 8) & 7);
    if (sibling[0] == bytes[0] && sibling[postbyte - 1] == bytes[postbyte - 1]) {
      return true;
    }
    Instruction own = decode(bytes, 0);
    Instruction other = decode(sibling, 0);
    return own.operation() != other.operation()
        || own.length() != other.length()
        || own.operands().size() < 3 && !own.operation().isShift();
  }

  private static boolean decidesLength(byte[] bytes, int position) {
    byte[] shortest = Arrays.copyOf(Arrays.copyOf(bytes, position), bytes.length);
    Arrays.fill(shortest, position, bytes.length, (byte) 0x40);
    byte[] longer = shortest.clone();
    longer[position] = (byte) 0xFA;
    return decode(shortest, 0).length() != decode(longer, 0).length();
  }

  private byte[] randomAfter(byte[] start, int position, int value) {
    byte[] bytes = new byte[Instruction.MAX_LENGTH];
    random.nextBytes(bytes);
    System.arraycopy(start, 0, bytes, 0, position);
    bytes[position] = (byte) value;
    return bytes;
  }

  private int add(byte[] bytes) {
    int length = decode(bytes, 0).length();
    batch.add(Arrays.copyOf(bytes, length));
    count++;
    if (batch.size() == BATCH) {
      consumer.accept(batch);
      batch.clear();
    }
    return length;
  }
}
