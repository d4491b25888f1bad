package dev.zloop.peripherals.internal.pmf;

import dev.zloop.bus.PortType;
import dev.zloop.peripherals.internal.IoBench;
import java.util.Map;

/** A PMF whose core clock ticks once a microsecond. */
abstract class PmfRig {
  static final int CFG0 = 0x00;
  static final int CFG1 = 0x01;
  static final int CFG2 = 0x02;
  static final int CFG3 = 0x03;
  static final int FEN = 0x04;
  static final int FMOD = 0x05;
  static final int FIE = 0x06;
  static final int FIF = 0x07;
  static final int QSMP1 = 0x09;
  static final int OUTC = 0x0C;
  static final int OUTB = 0x0D;
  static final int DTMS = 0x0E;
  static final int CCTL = 0x0F;
  static final int VAL0 = 0x10;
  static final int VAL1 = 0x12;
  static final int ROIE = 0x1C;
  static final int ROIF = 0x1D;
  static final int ICCTL = 0x1E;
  static final int CINV = 0x1F;
  static final int ENCA = 0x20;
  static final int FQCA = 0x21;
  static final int CNTA = 0x22;
  static final int MODA = 0x24;
  static final int DTMA = 0x26;
  static final int DMP0 = 0x38;
  static final int OUTF = 0x3E;
  static final int PWMEN = 0x80;
  static final int LDOK = 0x02;

  final IoBench pmf = new IoBench(new PmfFactory(), "PMF", Map.of());

  void start(int modulus, int deadTime, int even, int odd) {
    pmf.writeWord(MODA, modulus);
    pmf.writeWord(DTMA, deadTime);
    pmf.writeWord(VAL0, even);
    pmf.writeWord(VAL1, odd);
    pmf.write(ENCA, pmf.read(ENCA) | PWMEN | LDOK);
  }

  int outputs() {
    return pmf.output("gates", PortType.WAVEFORM).get().bitsAt(pmf.ticks() * IoBench.TICK);
  }

  /** Runs on, and draws pair A: T for the top output, b for the bottom one and X for both. */
  String draw(int ticks) {
    var text = new StringBuilder();
    for (int i = 0; i < ticks; i++) {
      text.append(".TbX".charAt(outputs() & 3));
      pmf.run(1);
    }
    return text.toString();
  }
}
