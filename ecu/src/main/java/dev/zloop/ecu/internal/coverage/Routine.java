package dev.zloop.ecu.internal.coverage;

import dev.zloop.cpu.internal.core.Vectors;
import dev.zloop.cpu.internal.isa.Decoder;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.ecu.internal.debug.DebugInfo;
import dev.zloop.ecu.internal.debug.LineTable;
import dev.zloop.ecu.internal.debug.SourceLine;
import dev.zloop.ecu.internal.debug.Subprogram;
import dev.zloop.ecu.internal.image.LoadedImages;
import dev.zloop.ecu.internal.image.Symbol;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.stack.ControlFlow;
import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;

/**
 * A function's code and lines. In assembly source, a function runs from a label that is called, or
 * that a vector holds, to the next such label.
 *
 * @param opening empty for code that belongs to no function
 * @param instructions those that are known without running the code
 */
record Routine(
    String name,
    int start,
    int end,
    Optional<SourceLine> opening,
    List<LineTable.Row> rows,
    Collection<Instruction> instructions) {

  static List<Routine> allOf(LoadedImages images) {
    DebugInfo info = images.debugInfo();
    Map<Integer, List<LineTable.Row>> rowsByFunction = new HashMap<>();
    List<LineTable.Row> loose = new ArrayList<>();
    for (LineTable.Row row : info.lines().rows()) {
      if (row.line().number() > 0) {
        info.functionAt(row.start())
            .map(
                function ->
                    rowsByFunction.computeIfAbsent(function.start(), at -> new ArrayList<>()))
            .orElse(loose)
            .add(row);
      }
    }
    List<Routine> routines = ofAssembly(loose, images);
    for (Subprogram function : info.functions()) {
      routines.add(
          new Routine(
              function.name(),
              function.start(),
              function.end(),
              Optional.ofNullable(function.line()),
              rowsByFunction.getOrDefault(function.start(), List.of()),
              ControlFlow.ofFunction(images::byteAt, function.start(), function.end())
                  .instructions()));
    }
    return routines;
  }

  private static List<Routine> ofAssembly(List<LineTable.Row> rows, LoadedImages images) {
    Set<Integer> entries = handlers(images);
    for (Instruction instruction : decode(rows, images)) {
      if (ControlFlow.isCall(instruction)) {
        ControlFlow.target(instruction).ifPresent(entries::add);
      }
    }
    List<Routine> routines = new ArrayList<>();
    int first = 0;
    for (int next = 1; next <= rows.size(); next++) {
      if (next == rows.size() || nameAt(rows.get(next).start(), entries, images).isPresent()) {
        List<LineTable.Row> own = rows.subList(first, next);
        int start = own.get(0).start();
        Optional<String> name = nameAt(start, entries, images);
        routines.add(
            new Routine(
                name.orElse(""),
                start,
                own.get(own.size() - 1).end(),
                name.map(unused -> own.get(0).line()),
                own,
                decode(own, images)));
        first = next;
      }
    }
    return routines;
  }

  private static Optional<String> nameAt(int address, Set<Integer> entries, LoadedImages images) {
    return Optional.of(address)
        .filter(entries::contains)
        .flatMap(images.symbols()::containing)
        .filter(symbol -> symbol.address() == address)
        .map(Symbol::name);
  }

  private static Set<Integer> handlers(LoadedImages images) {
    Set<Integer> handlers = new HashSet<>();
    for (int vector = Vectors.RESET; vector < Vectors.COUNT; vector++) {
      int slot = Part.vectorSlot(vector);
      handlers.add(
          images.byteAt(slot + 1) << 16 | images.byteAt(slot + 2) << 8 | images.byteAt(slot + 3));
    }
    return handlers;
  }

  /** The assembler's rows hold nothing but instructions. */
  private static List<Instruction> decode(List<LineTable.Row> rows, LoadedImages images) {
    List<Instruction> instructions = new ArrayList<>();
    for (LineTable.Row row : rows) {
      for (int address = row.start(); address < row.end() && images.isLoaded(address); ) {
        Instruction instruction = Decoder.decode(images::byteAt, address);
        instructions.add(instruction);
        address += instruction.length();
      }
    }
    return instructions;
  }
}
