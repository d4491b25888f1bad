package dev.zloop.cpu.internal.datapath;

/**
 * The lowest value that S has had at a boundary since the mark was last restarted. It belongs to
 * whoever observes the CPU, so snapshots leave it alone. It moves only while tracking is on.
 */
public final class StackMark {
  /** Hears of each new lowest value, possibly from within translated code. */
  public interface Listener {
    /** With {@code byFrame}, an exception frame was stacked before that instruction. */
    void lowered(int stackPointer, int address, boolean byFrame);
  }

  private final transient Listener listener;
  private int lowest = Integer.MAX_VALUE;
  private int setBy;

  public StackMark() {
    this((stackPointer, address, byFrame) -> {});
  }

  public StackMark(Listener listener) {
    this.listener = listener;
  }

  public int lowest() {
    return lowest;
  }

  /** The instruction that took S there; for an exception frame, the frame's return address. */
  public int setBy() {
    return setBy;
  }

  public void restart(int stackPointer, int address) {
    lowest = stackPointer;
    setBy = address;
  }

  public void note(int stackPointer, int address) {
    if (stackPointer < lowest) {
      restart(stackPointer, address);
      listener.lowered(stackPointer, address, false);
    }
  }

  public void noteFrame(int stackPointer, int returnAddress) {
    if (stackPointer < lowest) {
      restart(stackPointer, returnAddress);
      listener.lowered(stackPointer, returnAddress, true);
    }
  }
}
