package dev.zloop.peripherals.internal.pmf;

/** The PMF's counters and outputs, stepped once for each core clock and with no look ahead. */
final class TickByTickPmf {
  private final int[] bytes = new int[0x40];
  private final Counter[] counters = {new Counter(0), new Counter(1), new Counter(2)};
  private final int[] values = new int[6];
  private final boolean[] inverted = new boolean[3];
  private final boolean[] lastSource = new boolean[3];
  private final int[] steadyFor = {5000, 5000, 5000};

  private final class Counter {
    final int number;
    final int at;
    boolean running;
    boolean down;
    int modulus;
    int divisor;
    int divided;
    int position;
    int left;

    Counter(int number) {
      this.number = number;
      at = 0x20 + 8 * number;
    }

    void tick() {
      if (!running || ++divided < divisor) {
        return;
      }
      divided = 0;
      if (++position == modulus) {
        position = 0;
        down = !down && !bit(0, 3 + number);
        if ((!down || bit(at + 1, 3)) && --left == 0) {
          reload();
        }
      }
    }

    void reload() {
      left = (bytes[at + 1] >> 4) + 1;
      if (bit(at, 1)) {
        bytes[at] &= ~2;
        modulus = word(at + 4);
        divisor = 1 << (bytes[at + 1] >> 1 & 3);
        for (int n = 0; n < 6; n++) {
          if (counterOf(n / 2) == this) {
            values[n] = (short) word(0x10 + 2 * n);
            inverted[n / 2] = bit(3, n / 2);
          }
        }
      }
    }

    void followEnable() {
      if (bit(at, 7) && !running) {
        down = false;
        position = 0;
        divided = 0;
        reload();
      }
      running = bit(at, 7);
    }

    boolean compare(int n) {
      return (down ? modulus - 1 - position : position) < values[n] != bit(0x1F, n);
    }
  }

  void write(int offset, int value) {
    bytes[offset] = value;
    for (Counter counter : counters) {
      counter.followEnable();
    }
  }

  void tick() {
    for (int pair = 0; pair < 3; pair++) {
      steadyFor[pair] = source(pair) == lastSource[pair] ? steadyFor[pair] + 1 : 1;
      lastSource[pair] = source(pair);
    }
    for (Counter counter : counters) {
      counter.tick();
    }
  }

  int outputs() {
    int outputs = 0;
    for (int n = 0; n < 6; n++) {
      outputs |= (isActive(n) && !bit(2, n)) != bit(1, n) ? 1 << n : 0;
    }
    return outputs;
  }

  private boolean isActive(int n) {
    int pair = n / 2;
    Counter counter = counterOf(pair);
    if (bit(0, pair)) {
      return bit(0x0C, n) ? bit(0x0D, n) : counter.running && counter.compare(n);
    }
    boolean live = bit(0x0C, 2 * pair) ? n % 2 == 0 || bit(0x0D, n) : counter.running;
    int steady = source(pair) == lastSource[pair] ? steadyFor[pair] : 0;
    return live && source(pair) == (n % 2 == 0) && steady >= word(counter.at + 6);
  }

  private boolean source(int pair) {
    Counter counter = counterOf(pair);
    if (bit(0x0C, 2 * pair) || !counter.running) {
      return bit(0x0C, 2 * pair) && bit(0x0D, 2 * pair);
    }
    boolean even = counter.compare(2 * pair);
    boolean odd = counter.compare(2 * pair + 1);
    boolean asymmetric = bit(0x1E, pair) && counter.down;
    return (bit(0x1E, 3 + pair) ? even && odd : asymmetric ? odd : even) != inverted[pair];
  }

  private Counter counterOf(int pair) {
    return counters[bit(0, 6) ? pair : 0];
  }

  private boolean bit(int offset, int number) {
    return (bytes[offset] >> number & 1) != 0;
  }

  private int word(int offset) {
    return bytes[offset] << 8 | bytes[offset + 1];
  }
}
