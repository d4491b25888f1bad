package dev.zloop.ecu.internal.diagnosis;

import dev.zloop.bus.CallFrame;
import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Memory;
import dev.zloop.cpu.internal.core.Cpu;
import dev.zloop.ecu.internal.debug.SourceLine;
import dev.zloop.ecu.internal.image.LoadedImages;
import dev.zloop.ecu.internal.place.MemoryAccess;
import dev.zloop.ecu.internal.stack.CallStack;
import dev.zloop.ecu.internal.stack.Frame;
import dev.zloop.ecu.internal.stack.Handler;
import dev.zloop.ecu.internal.stack.SavedStack;
import dev.zloop.ecu.internal.stack.Unwinder;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Joins the unwinder to the tracker of handlers. It has no state of its own. */
public final class CallStacks {
  private static final int MAX_SAVED_BYTES = 2048;

  private final Cpu cpu;
  private final AddressSpace space;
  private final Supplier<LoadedImages> images;
  private final MemoryAccess memory;
  private final Places places;
  private final ActiveHandlers handlers;
  private @Nullable Unwinder unwinder;

  CallStacks(
      Cpu cpu,
      AddressSpace space,
      Supplier<LoadedImages> images,
      MemoryAccess memory,
      Places places,
      ActiveHandlers handlers) {
    this.cpu = cpu;
    this.space = space;
    this.images = images;
    this.memory = memory;
    this.places = places;
    this.handlers = handlers;
  }

  /** The stack before the next instruction. */
  public CallStack current() {
    return at(cpu.pc(), cpu.programStackPointer());
  }

  /** The frames as values that outlast the moment. */
  public static List<CallFrame> describe(CallStack stack) {
    List<CallFrame> frames = new ArrayList<>();
    for (Frame frame : stack.frames()) {
      Optional<SourceLine> line = frame.line();
      frames.add(
          new CallFrame(
              frame.pc(),
              frame.name().orElse(""),
              line.map(each -> each.file().path()).orElse(""),
              line.map(SourceLine::number).orElse(0),
              frame.handler().map(Handler::name).orElse(""),
              stack.gaps().contains(frames.size())));
    }
    return frames;
  }

  /**
   * Keeps the stack for later.
   *
   * @param stackPointer S before the instruction at {@code pc}
   * @param top the first address above the stack
   */
  public SavedStack save(int pc, int stackPointer, int top) {
    Memory ram = space.memoryAt(stackPointer);
    byte[] bytes = new byte[0];
    if (ram != null && top > stackPointer) {
      int end = Math.min(Math.min(top, ram.end()), stackPointer + MAX_SAVED_BYTES);
      bytes = Arrays.copyOfRange(ram.bytes(), stackPointer - ram.start(), end - ram.start());
    }
    return new SavedStack(pc, stackPointer, active(pc, stackPointer), bytes);
  }

  public List<CallFrame> describe(SavedStack saved) {
    return describe(unwinder().unwind(saved));
  }

  CallStack at(int pc, int stackPointer) {
    return unwinder().unwind(pc, stackPointer, active(pc, stackPointer));
  }

  private Unwinder unwinder() {
    if (unwinder == null || !unwinder.isFor(images.get())) {
      unwinder = new Unwinder(cpu, space, images.get(), memory);
    }
    return unwinder;
  }

  private List<Handler> active(int pc, int stackPointer) {
    List<Handler> active = new ArrayList<>();
    for (ActiveHandler each : handlers.current(pc, stackPointer)) {
      active.add(
          new Handler(
              each.vector(),
              places.vector(each.vector()),
              each.ipl(),
              each.address(),
              each.frameAddress(),
              each.returnAddress()));
    }
    return active;
  }
}
