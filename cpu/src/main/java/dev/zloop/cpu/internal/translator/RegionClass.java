package dev.zloop.cpu.internal.translator;

import dev.zloop.bus.internal.RegisterHandle;
import dev.zloop.cpu.internal.alu.Flags;
import dev.zloop.cpu.internal.datapath.Datapath;
import dev.zloop.cpu.internal.datapath.ExecutionCounts;
import java.lang.invoke.MethodHandles;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.objectweb.asm.ClassWriter;
import org.objectweb.asm.MethodVisitor;
import org.objectweb.asm.Opcodes;
import org.objectweb.asm.Type;

/** A region as a hidden class, which the JVM unloads once its translation is dropped. */
final class RegionClass {
  /** HotSpot compiles no method over 8,000 bytes. */
  private static final int MAX_METHOD_BYTES = 7_800;

  private static final String SUPERCLASS = Type.getInternalName(Translation.class);
  private static final String CONSTRUCTOR =
      Type.getMethodDescriptor(Type.VOID_TYPE, Type.getType(Translation.Parts.class));

  private static final List<Value.Bound> CONSTANTS =
      List.of(
          Frame.CONTEXT,
          Frame.RAM,
          Frame.WRITTEN_RAM,
          Frame.CELLS,
          Frame.STACK_MARK,
          Frame.READ_CLEARANCES,
          Frame.WRITE_CLEARANCES,
          Frame.PATH_COUNTS);

  private final ClassWriter file = new ClassWriter(ClassWriter.COMPUTE_FRAMES);
  private final Tier tier;
  private final Assumptions assumptions;
  private final MethodVisitor execute;
  private final RegionWriter body;
  private final int entryTicks;
  private final @Nullable String listing;

  RegionClass(Tier tier, List<Step> steps, Assumptions assumptions, boolean calm, boolean listed) {
    this.tier = tier;
    this.assumptions = assumptions;
    if (tier == Tier.OPTIMISED) {
      Checkpoints.place(steps, calm);
      FlagLiveness.analyse(steps);
    } else {
      steps.forEach(step -> step.liveAfter = Flags.ALL);
    }
    entryTicks = steps.get(0).ticksAhead;
    file.visit(Opcodes.V17, Opcodes.ACC_FINAL, tier.className, null, SUPERCLASS, null);
    execute = file.visitMethod(0, "execute", "(JII)I", null, null);
    Listing text = listed ? new Listing() : null;
    MethodVisitor traced = text == null ? execute : text.around(execute);
    MethodVisitor method = tier == Tier.OPTIMISED ? traced : new StateInFields(file, traced);
    body =
        new RegionWriter(
            tier, method, assumptions, steps, text == null ? instruction -> {} : text::comment);
    body.write();
    listing = text == null ? null : text.finish(tier, steps);
  }

  /** Null unless it was asked for. */
  @Nullable String listing() {
    return listing;
  }

  /** How many times too large the method is; it fits if that is 1 or less. */
  double excess() {
    return (double) body.codeBytes() / MAX_METHOD_BYTES;
  }

  Translation load(Datapath datapath, Context context) {
    execute.visitMaxs(0, 0);
    writeConstructor();
    ExecutionCounts counts = assumptions.counts();
    long[] pathCounts = new long[body.paths().size()];
    var parts =
        new Translation.Parts(
            datapath,
            context,
            body.entrances(),
            body.exits(),
            entryTicks,
            counts == null ? null : pathCounts);
    var fields = new ArrayList<>(CONSTANTS);
    List<@Nullable Object> constants =
        new ArrayList<>(
            Arrays.asList(
                context,
                assumptions.ram().bytes(),
                assumptions.ram().bytes(),
                datapath.registers().cells(),
                assumptions.stackMark(),
                assumptions.watchpoints().clearances(false, assumptions.ram()),
                assumptions.watchpoints().clearances(true, assumptions.ram()),
                pathCounts));
    for (Map.Entry<String, RegisterHandle> handle : body.handles().byField().entrySet()) {
      fields.add(new Value.Bound(handle.getKey(), RegisterHandle.class));
      constants.add(handle.getValue());
    }
    writeInitialiser(fields);
    try {
      var translation =
          (Translation)
              MethodHandles.lookup()
                  .defineHiddenClassWithClassData(file.toByteArray(), constants.toArray(), true)
                  .lookupClass()
                  .getDeclaredConstructor(Translation.Parts.class)
                  .newInstance(parts);
      if (counts != null) {
        counts.include(translation, body.paths(), pathCounts);
      }
      return translation;
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException("a translated region cannot be loaded", e);
    }
  }

  /** Called by the initialiser of a generated class, with its own lookup. */
  static Object constant(MethodHandles.Lookup lookup, int index) throws IllegalAccessException {
    return MethodHandles.classData(lookup, "_", Object[].class)[index];
  }

  private void writeInitialiser(List<Value.Bound> fields) {
    MethodVisitor method = file.visitMethod(Opcodes.ACC_STATIC, "<clinit>", "()V", null, null);
    Value lookup = Value.call(MethodHandles.class, "lookup");
    for (int i = 0; i < fields.size(); i++) {
      Value.Bound field = fields.get(i);
      String descriptor = Type.getDescriptor(field.type());
      boolean constant = tier == Tier.OPTIMISED || field != Frame.WRITTEN_RAM;
      file.visitField(
          Opcodes.ACC_STATIC | (constant ? Opcodes.ACC_FINAL : 0),
          field.name(),
          descriptor,
          null,
          null);
      Value.call(RegionClass.class, "constant", lookup, Value.of(i)).load(method);
      method.visitTypeInsn(Opcodes.CHECKCAST, Type.getInternalName(field.type()));
      method.visitFieldInsn(Opcodes.PUTSTATIC, tier.className, field.name(), descriptor);
    }
    method.visitInsn(Opcodes.RETURN);
    method.visitMaxs(0, 0);
  }

  private void writeConstructor() {
    MethodVisitor method = file.visitMethod(0, "<init>", CONSTRUCTOR, null, null);
    method.visitVarInsn(Opcodes.ALOAD, 0);
    method.visitVarInsn(Opcodes.ALOAD, 1);
    method.visitMethodInsn(Opcodes.INVOKESPECIAL, SUPERCLASS, "<init>", CONSTRUCTOR, false);
    method.visitInsn(Opcodes.RETURN);
    method.visitMaxs(0, 0);
  }
}
