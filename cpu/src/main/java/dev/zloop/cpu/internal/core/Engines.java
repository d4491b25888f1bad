package dev.zloop.cpu.internal.core;

import dev.zloop.bus.internal.AddressSpace;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.datapath.Observers;
import dev.zloop.cpu.internal.interpreter.Interpreter;
import dev.zloop.cpu.internal.isa.Instruction;
import dev.zloop.cpu.internal.translator.Translator;
import dev.zloop.cpu.internal.translator.Tuning;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Gives each burst to the fastest engine that the observers allow. It has no state to save. */
final class Engines {
  final Observers<InstructionTracer> tracers = new Observers<>(new InstructionTracer[0]);
  Engine chosen = Engine.TRANSLATOR;

  private final Datapath datapath;
  private final AddressSpace space;
  private final Scheduler scheduler;
  private @Nullable Interpreter interpreter;
  private @Nullable Translator translator;

  Engines(Datapath datapath, AddressSpace space, Scheduler scheduler) {
    this.datapath = datapath;
    this.space = space;
    this.scheduler = scheduler;
  }

  void runBurst() {
    if (!tracers.isEmpty()) {
      trace();
      interpreter().runBurst();
    } else if (chosen == Engine.INTERPRETER || datapath.bus().isObserved()) {
      interpreter().runBurst();
    } else {
      translator().runBurst();
    }
  }

  void tune(Tuning tuning) {
    translator = new Translator(datapath, space, interpreter(), tuning);
  }

  long waitsUntil() {
    return translator == null ? 0 : translator.waitsUntil();
  }

  void forgetWait() {
    if (translator != null) {
      translator.forgetWait();
    }
  }

  Translator translator() {
    if (translator == null) {
      tune(Tuning.usual());
    }
    return Objects.requireNonNull(translator);
  }

  Interpreter interpreter() {
    if (interpreter == null) {
      interpreter = new Interpreter(datapath, space);
    }
    return interpreter;
  }

  private void trace() {
    datapath.time().endBurst();
    Instruction instruction = interpreter().nextInstruction();
    if (instruction != null) {
      for (InstructionTracer tracer : tracers.all()) {
        tracer.executing(instruction, scheduler.now());
      }
    }
  }
}
