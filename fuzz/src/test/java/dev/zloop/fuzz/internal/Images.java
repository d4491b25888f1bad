package dev.zloop.fuzz.internal;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import dev.zloop.bus.InputException;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.bus.internal.text.InputFile;
import dev.zloop.cpu.internal.isa.Register;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.debug.DebugInfo;
import dev.zloop.ecu.internal.debug.Global;
import dev.zloop.ecu.internal.debug.Subprogram;
import dev.zloop.ecu.internal.image.Firmware;
import dev.zloop.ecu.internal.image.Image;
import dev.zloop.ecu.internal.image.IntelHex;
import dev.zloop.ecu.internal.image.LoadedImages;
import dev.zloop.ecu.internal.image.NvmFile;
import dev.zloop.ecu.internal.image.SRecords;
import dev.zloop.ecu.internal.image.Segment;
import dev.zloop.ecu.internal.part.Part;
import dev.zloop.ecu.internal.part.Parts;
import dev.zloop.ecu.internal.place.Variable;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import java.util.regex.Pattern;

/** Firmware files, as far as placing their bytes and symbols in a part. */
final class Images {
  private static final Pattern S_RECORD = Pattern.compile("(S\\d)((?:\\p{XDigit}{2}){2,255}+)");
  private static final Pattern HEX_RECORD = Pattern.compile("(:)((?:\\p{XDigit}{2}){5,255}+)");

  private final Scratch scratch;
  private final Part part = Parts.find(Parts.DEFAULT);

  /** One for all inputs, since making a chip takes longer than reading one. */
  private final Chip chip = new Chip(part, new Chip.Options(0, false), message -> {});

  private final Snapshot empty = Snapshot.of(chip);

  Images(Scratch scratch) {
    this.scratch = scratch;
    scratch.write("twice.inc", ".macro twice what\n\\what\n\\what\n.endm\n");
  }

  void sRecords(byte[] input) {
    records("input.sx", input, mended(input, S_RECORD, 1, 0xFF), SRecords::write);
  }

  void intelHex(byte[] input) {
    records("input.hex", input, mended(input, HEX_RECORD, 5, 0), IntelHex::write);
  }

  void elf(byte[] input) {
    load("input.elf", input);
  }

  /** Damaged debug information is no reason to refuse a file, or to fail in any other way. */
  void debugInfo(byte[] input) {
    empty.restore();
    chip.load(load("input.elf", input).images());
    try {
      DebugInfo info = chip.images().debugInfo();
      for (Global global : info.globals()) {
        global.type().name();
        chip.variable(global).text();
        chip.diagnosis().places().variable(global.end() - 1, 1);
      }
      for (Subprogram function : info.functions()) {
        chip.cpu().set(Register.S, 0x1200);
        chip.cpu().set(Register.PC, function.body());
        chip.callStack().frames().get(0).locals().forEach(Variable::text);
      }
    } catch (InputException e) {
      throw new AssertionError("the debug information was refused", e);
    }
  }

  void assembly(byte[] input) {
    load("input.s", input);
  }

  void keptFlash(byte[] input) {
    empty.restore();
    new NvmFile(part, chip.images(), chip.board())
        .restore("input.sx", InputFile.decode(mended(input, S_RECORD, 1, 0xFF)));
  }

  /** What is accepted must also come back the same once it has been written. */
  private void records(String name, byte[] input, byte[] mended, Function<Image, String> writer) {
    Target.accepts(bytes -> load(name, bytes), input);
    List<Segment> runs = load(name, mended).runs();
    byte[] written = writer.apply(new Image(name, runs, List.of())).getBytes(ISO_8859_1);
    try {
      if (!spelled(load(name, written).runs()).equals(spelled(runs))) {
        throw new AssertionError("the image changed as it was written and read again");
      }
    } catch (InputException e) {
      throw new AssertionError("the image was refused once it had been written", e);
    }
  }

  private static List<String> spelled(List<Segment> runs) {
    return runs.stream()
        .map(run -> run.address() + ":" + HexFormat.of().formatHex(run.bytes()))
        .toList();
  }

  private LoadedImages load(String name, byte[] bytes) {
    Image image = Firmware.read(scratch.write(name, bytes), part, Map.of(), scratch::require);
    return new LoadedImages(part).with(List.of(image));
  }

  /** Puts counts and checksums right, which would otherwise stop nearly every mutation. */
  private static byte[] mended(byte[] input, Pattern record, int uncounted, int total) {
    return record
        .matcher(new String(input, ISO_8859_1))
        .replaceAll(
            match -> {
              byte[] bytes = HexFormat.of().parseHex(match.group(2));
              bytes[0] = (byte) (bytes.length - uncounted);
              int rest = total;
              for (int i = 0; i < bytes.length - 1; i++) {
                rest -= bytes[i];
              }
              bytes[bytes.length - 1] = (byte) rest;
              return match.group(1) + HexFormat.of().formatHex(bytes);
            })
        .getBytes(ISO_8859_1);
  }
}
