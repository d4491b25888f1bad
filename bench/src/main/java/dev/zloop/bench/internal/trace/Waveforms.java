package dev.zloop.bench.internal.trace;

import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bus.Drive;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.bus.internal.Wire;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;

/** Writes signals as a Value Change Dump (IEEE 1364), with a time scale of one picosecond. */
public final class Waveforms {
  private static final char FIRST_CODE = '!';
  private static final int CODES = '~' - FIRST_CODE + 1;

  private final OutputFile file;
  private final Scheduler scheduler;
  private final StringBuilder initialValues = new StringBuilder();
  private final Set<String> scopes = new HashSet<>();
  private int signals;
  private long stamped;
  private boolean finished;

  public Waveforms(OutputFile file, Scheduler scheduler) {
    this.file = file;
    this.scheduler = scheduler;
    file.write("$version zloop $end\n$timescale 1ps $end\n");
  }

  /**
   * Declares a group of signals. A level is one bit wide, and an integer {@code integerBits}. Only
   * an integer of 32 bits is signed.
   */
  public void scope(String name, Map<String, Wire<?>> wires, int integerBits) {
    file.write("$scope module " + identifier(name, scopes) + " $end\n");
    Set<String> labels = new HashSet<>();
    wires.forEach(
        (label, wire) -> {
          String code = code(signals++);
          int bits = wire.get() instanceof Integer ? integerBits : 1;
          String kind = (bits == Integer.SIZE ? "integer " : "wire ") + bits;
          file.write(
              "$var "
                  + (wire.get() instanceof Double ? "real 64" : kind)
                  + " "
                  + code
                  + " "
                  + identifier(label, labels)
                  + " $end\n");
          initialValues.append(change(wire.get(), code));
          wire.watch(
              value -> {
                if (!finished) {
                  stamp();
                  file.write(change(value, code));
                }
              });
        });
    file.write("$upscope $end\n");
  }

  /** Ends the declarations. No signal may change between {@link #scope} and this. */
  public void start() {
    stamped = scheduler.now();
    file.write("$enddefinitions $end\n#" + stamped + "\n$dumpvars\n" + initialValues + "$end\n");
  }

  /** Marks the end of the run, so that viewers draw the last values up to it. */
  public void finish() {
    stamp();
    finished = true;
  }

  private void stamp() {
    if (scheduler.now() != stamped) {
      stamped = scheduler.now();
      file.write("#" + stamped + "\n");
    }
  }

  /** Viewers tell signals apart by name, so a name that is taken gets a number. */
  private static String identifier(String name, Set<String> taken) {
    String plain = name.replaceAll("\\W", "_");
    String free = plain;
    for (int number = 2; !taken.add(free); number++) {
      free = plain + "_" + number;
    }
    return free;
  }

  private static String change(Object value, String code) {
    if (value instanceof Integer number) {
      return "b" + Integer.toBinaryString(number) + " " + code + "\n";
    }
    if (value instanceof Double number) {
      return "r" + number + " " + code + "\n";
    }
    if (value == Drive.FLOATING) {
      return "z" + code + "\n";
    }
    return (value.equals(true) || value == Drive.HIGH ? "1" : "0") + code + "\n";
  }

  private static String code(int index) {
    return (index < CODES ? "" : code(index / CODES - 1)) + (char) (FIRST_CODE + index % CODES);
  }
}
