package dev.zloop.ecu.internal.image;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.peripherals.internal.flash.NvmCells;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * ECC errors as the texts of S0 records, which other readers skip. Each is {@code zloop-ecc ADDRESS
 * SIZE COUNT BITS} in hexadecimal, for a run of words with the same wrong bits.
 */
final class DamageRecords {
  private static final String MAGIC = "zloop-ecc";
  private static final Pattern RECORD =
      Pattern.compile(
          MAGIC + " (\\p{XDigit}{6}) ([24]) (\\p{XDigit}{1,6}) (?!0)(\\p{XDigit}{1,10})");
  private static final int HEX = 16;

  private DamageRecords() {}

  static List<String> write(List<NvmCells.Damage> damage) {
    List<String> records = new ArrayList<>();
    for (int first = 0; first < damage.size(); ) {
      NvmCells.Damage start = damage.get(first);
      int count = 1;
      while (first + count < damage.size()
          && damage.get(first + count).equals(wordOf(start, count))) {
        count++;
      }
      records.add(
          "%s %06X %d %X %X"
              .formatted(MAGIC, start.address(), start.size(), count, start.wrongBits()));
      first += count;
    }
    return records;
  }

  /** Gives each damaged word to {@code restore}, which returns whether the part has it. */
  static void read(List<RecordLine> lines, Predicate<NvmCells.Damage> restore) {
    int words = 0;
    for (RecordLine line : lines) {
      String text = SRecords.header(line);
      if (text.startsWith(MAGIC)) {
        Matcher record = RECORD.matcher(text);
        if (!record.matches()) {
          throw line.error("this record of ECC errors is damaged");
        }
        var start =
            new NvmCells.Damage(
                Integer.parseInt(record.group(1), HEX),
                Integer.parseInt(record.group(2)),
                Long.parseLong(record.group(4), HEX));
        for (int i = 0; i < Integer.parseInt(record.group(3), HEX); i++) {
          if (++words > AddressSpace.ADDRESS_MASK / Integer.BYTES
              || !restore.test(wordOf(start, i))) {
            throw line.error("these ECC errors are outside the flash and EEPROM");
          }
        }
      }
    }
  }

  private static NvmCells.Damage wordOf(NvmCells.Damage start, int index) {
    return new NvmCells.Damage(
        start.address() + index * start.size(), start.size(), start.wrongBits());
  }
}
