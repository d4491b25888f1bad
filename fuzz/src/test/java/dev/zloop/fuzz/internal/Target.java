package dev.zloop.fuzz.internal;

import dev.zloop.bench.internal.database.DbcReader;
import dev.zloop.bench.internal.database.LdfReader;
import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.board.LinkTarget;
import dev.zloop.bridge.internal.can.CanLog;
import dev.zloop.bridge.internal.can.SlcanTarget;
import dev.zloop.bridge.internal.sensor.SensorTarget;
import dev.zloop.bus.InputException;
import java.util.Locale;
import java.util.function.Consumer;
import java.util.function.Function;

/** The fuzz targets. Each has its seeds and kept findings in a folder of fuzz/inputs. */
enum Target {
  SRECORD(scratch -> new Images(scratch)::sRecords),
  HEX(scratch -> new Images(scratch)::intelHex),
  ELF(scratch -> new Images(scratch)::elf),
  DWARF(scratch -> new Images(scratch)::debugInfo),
  ASSEMBLER(scratch -> new Images(scratch)::assembly),
  BENCH(scratch -> new Benches(scratch)::check),
  TABLE(scratch -> new Tables(scratch)::play),
  SERIAL(scratch -> ((Consumer<byte[]>) SensorTarget::feed).andThen(LinkTarget::feed)),
  RECORDING(scratch -> new Recordings(scratch)::replay),
  CANDUMP(scratch -> input -> CanLog.read(scratch.write("input.log", input), "")),
  ASC(CANDUMP.parser),
  TRC(CANDUMP.parser),
  BLF(CANDUMP.parser),
  DBC(scratch -> input -> Databases.exercise(DbcReader.read(scratch.write("input.dbc", input)))),
  LDF(
      scratch ->
          input ->
              Databases.exercise(LdfReader.read(scratch.write("input.ldf", input)).database())),
  SCHEDULE(scratch -> new Benches(scratch)::schedule),
  NVM(scratch -> new Images(scratch)::keptFlash),
  SLCAN(scratch -> SlcanTarget::feed);

  private final Function<Scratch, Consumer<byte[]>> parser;

  Target(Function<Scratch, Consumer<byte[]>> parser) {
    this.parser = parser;
  }

  static Target named(String name) {
    return valueOf(name.toUpperCase(Locale.ROOT));
  }

  Consumer<byte[]> in(Scratch scratch) {
    return parser.apply(scratch);
  }

  /** False for a refusal with a message. Anything else that is thrown is a finding. */
  static boolean accepts(Consumer<byte[]> parser, byte[] input) {
    try {
      parser.accept(input);
      return true;
    } catch (InputException | BridgeException refusal) {
      return false;
    }
  }
}
