package dev.zloop.peripherals.internal.can;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.Clock;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.can.CanBus;
import dev.zloop.peripherals.internal.canphy.CanPhyFactory;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BooleanSupplier;

/** MSCANs behind transceivers on one bus with no partner. A bit lasts 4 us. */
final class CanRig {
  static final long BIT = Time.micros(4);

  static final int CTL0 = 0x00;
  static final int CTL1 = 0x01;
  static final int BTR0 = 0x02;
  static final int BTR1 = 0x03;
  static final int RFLG = 0x04;
  static final int RIER = 0x05;
  static final int TFLG = 0x06;
  static final int TIER = 0x07;
  static final int TARQ = 0x08;
  static final int TAAK = 0x09;
  static final int TBSEL = 0x0A;
  static final int IDAC = 0x0B;
  static final int MISC = 0x0D;
  static final int RXERR = 0x0E;
  static final int TXERR = 0x0F;
  static final int PHY_CONTROL = 0x41;

  /** CANE and CLKSRC. */
  static final int NORMAL = 0xC0;

  final List<String> warnings = new ArrayList<>();
  final List<CanBus.Passage> passages = new ArrayList<>();
  final Board board = new Board(false, warning -> warnings.add(warning.message()));
  final CanBus bus = new CanBus(board.scheduler(), warning -> warnings.add(warning.text()));
  private int nodes;

  CanRig() {
    bus.setPartner(false);
    bus.observe(passages::add);
  }

  long now() {
    return board.scheduler().now();
  }

  void run(long bits) {
    board.scheduler().advanceTo(now() + bits * BIT);
  }

  void runUntil(BooleanSupplier condition) {
    long limit = now() + Time.seconds(1);
    while (!condition.getAsBoolean()) {
      assertThat(board.scheduler().nextEventTime()).as("the next event").isLessThan(limit);
      board.scheduler().advanceTo(board.scheduler().nextEventTime());
    }
  }

  List<String> frames() {
    return passages.stream().map(passage -> passage.frame().toString()).toList();
  }

  /** A node as it leaves reset. */
  Node add() {
    return new Node(nodes++);
  }

  /** A node that is on the bus and accepts everything. */
  Node online() {
    return add().configure(NORMAL).start();
  }

  final class Node {
    private final String name;
    private final int base;

    Node(int index) {
      name = "CAN" + index;
      base = 0x100 * index;
      String phy = "PHY" + index;
      board.add(name, base, Map.of(), new MscanFactory()::create);
      board.add(phy, base + 0x40, Map.of(), new CanPhyFactory()::create);
      board.connect(name + ".node", phy + ".controller");
      board.connect(phy + ".heard", name + ".event");
      board
          .output(phy + ".node")
          .as(PortType.CAN_NODE)
          .onChange(
              bus.join(
                  name,
                  board.scheduler(),
                  board.input(phy + ".event").as(PortType.CAN_EVENT)::set));
      board.input(name + ".clock").as(PortType.CLOCK).set(Clock.ofHertz(16_000_000));
      reset();
    }

    void reset() {
      board.slot(name).reset(ResetCause.PIN);
      board.slot(name.replace("CAN", "PHY")).reset(ResetCause.PIN);
    }

    /** 4 clocks a quantum, and 1 + 11 + 4 quanta a bit. */
    Node configure(int control1) {
      write(PHY_CONTROL, 0x80).write(CTL1, control1).write(BTR0, 0x03).write(BTR1, 0x3A);
      return writeLong(0x14, -1);
    }

    Node start() {
      write(CTL0, 0);
      runUntil(() -> (read(CTL0) & 0x10) != 0);
      return this;
    }

    Node write(int offset, int value) {
      board.space().write(base + offset, 1, value);
      return this;
    }

    Node writeLong(int offset, int value) {
      board.space().write(base + offset, 4, value);
      return this;
    }

    int read(int offset) {
      return read(offset, 1);
    }

    int read(int offset, int size) {
      return board.space().read(base + offset, size);
    }

    /** Queues a standard frame of one byte. */
    Node queue(int buffer, int id, int data, int priority) {
      write(TBSEL, 1 << buffer).writeLong(0x30, id << 21).write(0x34, data);
      return write(0x3C, 1).write(0x3D, priority).write(TFLG, 1 << buffer);
    }

    /** Takes the first data byte of each waiting frame. */
    List<Integer> drain() {
      List<Integer> bytes = new ArrayList<>();
      for (; (read(RFLG) & 1) != 0; write(RFLG, 1)) {
        bytes.add(read(0x24));
      }
      return bytes;
    }

    boolean requests(String output) {
      return board.output(name + "." + output).as(PortType.LEVEL).get();
    }

    void set(String input, boolean level) {
      board.input(name + "." + input).as(PortType.LEVEL).set(level);
    }
  }
}
