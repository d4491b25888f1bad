package dev.zloop.cpu.internal.translator;

import dev.zloop.cpu.internal.alu.Flags;
import dev.zloop.cpu.internal.datapath.ExecutionCounts;
import dev.zloop.cpu.internal.isa.Instruction;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.Label;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;

/**
 * Writes a region as the body of {@link Translation#execute}. Ticks and instructions are summed
 * while translating, and reach their locals only where paths join. Executions are counted there
 * too, with one increment for the whole path.
 */
final class RegionWriter {
  private static final int MAX_CASES = 12;

  private final Tier tier;
  private final MethodVisitor method;
  private final Assumptions assumptions;
  private final List<Step> steps;
  private final Handles handles;
  private final Consumer<Instruction> comments;
  private final Map<Step, Label> labels = new HashMap<>();
  private final List<Exit> exits = new ArrayList<>();
  private final List<Label> exitLabels = new ArrayList<>();
  private final List<Translation.Entrance> entrances = new ArrayList<>();
  private final Label end = new Label();
  private final List<ExecutionCounts.Path> paths = new ArrayList<>();

  /** The instructions since the last join. */
  private final List<Instruction> pending = new ArrayList<>();

  private int written;
  private int ticks;

  /** {@code comments} is told of each instruction as its code begins. */
  RegionWriter(
      Tier tier,
      MethodVisitor method,
      Assumptions assumptions,
      List<Step> steps,
      Consumer<Instruction> comments) {
    this.comments = comments;
    handles = new Handles(assumptions.space());
    this.tier = tier;
    this.method = method;
    this.assumptions = assumptions;
    this.steps = steps;
  }

  void write() {
    int used = 0;
    for (Step step : steps) {
      labels.put(step, new Label());
      used |= step.effects.cellsUsed();
      written |= step.effects.cellsWritten();
    }
    writeEntry(used);
    for (int i = 0; i < steps.size(); i++) {
      writeStep(steps.get(i), i + 1 < steps.size() ? steps.get(i + 1) : null);
    }
    writeExits();
  }

  Translation.Entrance[] entrances() {
    return entrances.toArray(new Translation.Entrance[0]);
  }

  Exit[] exits() {
    return exits.toArray(new Exit[0]);
  }

  List<ExecutionCounts.Path> paths() {
    return paths;
  }

  Handles handles() {
    return handles;
  }

  int codeBytes() {
    return end.getOffset();
  }

  private void writeEntry(int cells) {
    Frame.loadCells(method, cells);
    for (int flag = 1; flag < Flags.ALL; flag <<= 1) {
      Frame.flag(flag).assign(method, Frame.unpack(Frame.ENTRY_FLAGS, flag));
    }
    if (tier == Tier.OPTIMISED) {

      return;
    }
    Frame.STEP.load(method);
    method.visitJumpInsn(Opcodes.IFEQ, labelOf(steps.get(0)));
    writeSearch(0, steps.size());
  }

  /**
   * Goes to the step that is entered. HotSpot's quick compiler would try a switch's cases one by
   * one.
   */
  private void writeSearch(int from, int to) {
    Frame.STEP.load(method);
    if (to - from <= MAX_CASES) {
      Label[] starts = new Label[to - from];
      Arrays.setAll(starts, i -> labelOf(steps.get(from + i)));
      method.visitTableSwitchInsn(from, to - 1, starts[0], starts);
      return;
    }
    var upper = new Label();
    int middle = (from + to) / 2;
    Value.of(middle).load(method);
    method.visitJumpInsn(Opcodes.IF_ICMPGE, upper);
    writeSearch(from, middle);
    method.visitLabel(upper);
    writeSearch(middle, to);
  }

  private void writeStep(Step step, @Nullable Step following) {
    Instruction instruction = step.instruction;
    int address = instruction.address();
    comments.accept(instruction);
    method.visitLabel(labelOf(step));
    entrances.add(new Translation.Entrance(ticks, pending.size()));
    if (step.isCheckpoint) {
      Progress.jumpUnlessMoreThan(
          method,
          Frame.PROGRESS,
          ticks + step.ticksAhead,
          exit(Exit.Reason.OUT_OF_TIME, address, instruction, 0));
    }
    Exit.Reason reason =
        assumptions.profile().reachesRegister(address)
            ? Exit.Reason.HANDOVER
            : Exit.Reason.HANDOVER_FROM_MEMORY;
    Label handOver = step.effects.mayHandOver() ? exit(reason, address, instruction, 0) : end;
    var position =
        new Transaction.Position(
            ticks, pending.size(), written, handOver, step.effects.followsPointers());
    var code = new Transaction(instruction, assumptions, method, handles, position);
    Flow flow = Emitters.emit(code, step.liveAfter).flow();
    ticks += step.effects.ticks();
    pending.add(step.instruction);
    if (flow instanceof Flow.Branch branch) {
      branch.tested().load(method);
      jumpUnless(branch.unless(), step, step.edges.get(1));
    }
    if (flow == Flow.SEQUENCE) {
      leaveFor(exit(Exit.Reason.SEQUENCE, instruction.next(), instruction, 0));
    } else if (step.isComputedJump()) {
      writeComputedJump(step, ((Flow.Jump) flow).target(), following);
    } else {
      goOn(step, step.edges.get(0), following);
    }
  }

  /** Compares the target with those that are expected, and leaves for any other. */
  private void writeComputedJump(Step step, Value target, @Nullable Step following) {
    Frame.COMPUTED_PC.assign(method, target);
    Label unexpected = exit(Exit.Reason.EDGE, Exit.COMPUTED, step.instruction, 0);
    for (int i = step.edges.size() - 1; i >= 0; i--) {
      Frame.COMPUTED_PC.load(method);
      Value.of(step.edges.get(i).address).load(method);
      if (i > 0) {
        jumpUnless(Opcodes.IF_ICMPNE, step, step.edges.get(i));
      } else {
        method.visitJumpInsn(Opcodes.IF_ICMPNE, unexpected);
        goOn(step, step.edges.get(0), following);
      }
    }
    if (step.edges.isEmpty()) {
      leaveFor(unexpected);
    }
  }

  private void leaveFor(Label exit) {
    method.visitJumpInsn(Opcodes.GOTO, exit);
    ticks = 0;
    pending.clear();
  }

  private void jumpUnless(int comparison, Step from, Step.Edge edge) {
    var otherwise = new Label();
    method.visitJumpInsn(comparison, otherwise);
    jump(from, edge);
    method.visitLabel(otherwise);
  }

  private void goOn(Step from, Step.Edge edge, @Nullable Step following) {
    // A path could not be counted as a whole if it might be entered in the middle.
    boolean joins = tier == Tier.BASELINE && assumptions.counts() != null;
    if (!joins && following != null && edge.to == following && following.predecessors == 1) {
      leaveIfDue(from, edge);
      ticks += edge.ticks;
    } else {
      jump(from, edge);
      ticks = 0;
      pending.clear();
    }
  }

  private void jump(Step from, Step.Edge edge) {
    if (edge.to == null) {
      method.visitJumpInsn(Opcodes.GOTO, exit(from, edge));
    } else {
      leaveIfDue(from, edge);
      Frame.PROGRESS.assign(
          method, Progress.after(Frame.PROGRESS, Value.of(ticks + edge.ticks), pending.size()));
      countPathTo(edge.address);
      method.visitJumpInsn(Opcodes.GOTO, labelOf(edge.to));
    }
  }

  /** A baseline translation has this after each instruction, in place of checkpoints. */
  private void leaveIfDue(Step from, Step.Edge edge) {
    if (tier == Tier.BASELINE) {
      Progress.jumpUnlessMoreThan(method, Frame.PROGRESS, ticks + edge.ticks, exit(from, edge));
    }
  }

  private Label exit(Step from, Step.Edge edge) {
    return exit(Exit.Reason.EDGE, edge.address, from.instruction, edge.ticks);
  }

  private Label exit(Exit.Reason reason, int pc, Instruction last, int moreTicks) {
    var label = new Label();
    exits.add(
        new Exit(reason, pc, last, last.address(), ticks + moreTicks, pending.size(), pathTo(pc)));
    exitLabels.add(label);
    return label;
  }

  /** Numbers the way that has led here, if executions are counted. */
  private int pathTo(int address) {
    if (assumptions.counts() != null) {
      boolean taken = !pending.isEmpty() && pending.get(pending.size() - 1).next() != address;
      paths.add(new ExecutionCounts.Path(List.copyOf(pending), taken));
    }
    return paths.size() - 1;
  }

  // A call would use up the room that HotSpot allows for inlining.
  private void countPathTo(int address) {
    if (assumptions.counts() != null) {
      Frame.PATH_COUNTS.load(method);
      Value.of(pathTo(address)).load(method);
      method.visitInsn(Opcodes.DUP2);
      method.visitInsn(Opcodes.LALOAD);
      method.visitInsn(Opcodes.LCONST_1);
      method.visitInsn(Opcodes.LADD);
      method.visitInsn(Opcodes.LASTORE);
    }
  }

  private void writeExits() {
    var leave = new Label();
    for (int number = 0; number < exitLabels.size(); number++) {
      method.visitLabel(exitLabels.get(number));
      Value.of(number).load(method);
      method.visitJumpInsn(Opcodes.GOTO, leave);
    }
    method.visitLabel(leave);
    Frame.storeCells(method, written);
    Value.call(
            Context.class,
            "leave",
            Frame.CONTEXT,
            Frame.PROGRESS,
            Frame.packedFlags(),
            Frame.COMPUTED_PC)
        .load(method);
    method.visitLabel(end);
    method.visitInsn(Opcodes.IRETURN);
  }

  private Label labelOf(Step step) {
    return Objects.requireNonNull(labels.get(step));
  }
}
