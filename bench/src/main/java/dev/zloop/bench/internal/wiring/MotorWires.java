package dev.zloop.bench.internal.wiring;

import dev.zloop.bench.internal.config.Config;
import dev.zloop.bench.internal.config.Value;
import dev.zloop.bus.CodeLocation;
import dev.zloop.bus.Diagnostic;
import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.ecu.internal.chip.Chip;
import dev.zloop.ecu.internal.yaml.YamlNode;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The wires that a motor gets without being asked, as on NXP's boards. A motor is any added model
 * with a waveform input called {@code gates}, so it may be a user's own or in another process.
 */
public final class MotorWires {
  private static final List<String> GATE_LEVELS =
      List.of("highA", "lowA", "highB", "lowB", "highC", "lowC");

  /** Ports that the motor and the GDU both have. */
  private static final List<String> FROM_GDU =
      List.of("gates", "sample", "senseLimit0", "senseLimit1", "dropLimitHigh", "dropLimitLow");

  private static final List<String> TO_GDU =
      List.of("sense0", "sense1", "phase0", "phase1", "phase2", "drop0", "drop1", "drop2");

  private final Chip chip;
  private final Board board;

  /** The write that last let both FETs of a leg be on together. */
  private long overlapTime;

  private int overlapPc;

  private MotorWires(Chip chip) {
    this.chip = chip;
    board = chip.board();
  }

  /** Call this once the bench's own wires are connected, since they come first. */
  public static void connect(Config config, Chip chip, List<String> addedModels) {
    List<Slot> motors = new ArrayList<>();
    for (String name : addedModels) {
      Slot slot = chip.board().slot(name);
      Wire<?> gates = slot.inputs().get("gates");
      if (gates != null && gates.type().equals(PortType.WAVEFORM)) {
        motors.add(slot);
      }
    }
    if (!motors.isEmpty()) {
      MotorWires wires = chip.extension(MotorWires.class, MotorWires::new);
      Value.from(
          config.node(Models.KEY).map(YamlNode::origin).orElse("the bench"),
          () -> {
            wires.connect(motors);
            return wires;
          });
    }
  }

  private void connect(List<Slot> motors) {
    motors.forEach(this::connectConverters);
    Slot gdu = module("GDU");
    Slot motor = gdu == null ? null : drivenBy(gdu, motors);
    if (gdu == null || motor == null) {
      return;
    }
    for (String port : TO_GDU) {
      connect(motor, port, gdu, port);
    }
    for (String port : FROM_GDU) {
      if (!port.equals("gates") || gateSources(motor).isEmpty()) {
        connect(gdu, port, motor, port);
      }
    }
    connect(motor, "supply", gdu, "HD");
    connect(motor, "supply", module("BATS"), "VSUP");
    explainShootThrough(motor);
  }

  /** The motor whose gates the bench wires to the GDU, or else the one with no wire to them. */
  private @Nullable Slot drivenBy(Slot gdu, List<Slot> motors) {
    List<Slot> unwired = new ArrayList<>();
    for (Slot motor : motors) {
      List<Slot> sources = gateSources(motor);
      if (sources.contains(gdu)) {
        return motor;
      }
      if (sources.isEmpty()) {
        unwired.add(motor);
      }
    }
    if (unwired.size() > 1) {
      String first = unwired.get(0).name();
      throw new InputException(
          "the GDU can drive only one of %s and %s; add a wire such as \"GDU.gates -> %s.gates\""
              .formatted(first, unwired.get(1).name(), first));
    }
    if (unwired.isEmpty()) {
      // The only motor has its gates on other wires, such as the PMF's pins.
      return motors.size() == 1 ? motors.get(0) : null;
    }
    return unwired.get(0);
  }

  private List<Slot> gateSources(Slot motor) {
    List<Slot> sources = new ArrayList<>();
    motor
        .inputs()
        .forEach(
            (name, input) -> {
              if (name.equals("gates") || GATE_LEVELS.contains(name)) {
                input.source().map(board::ownerOf).ifPresent(sources::add);
              }
            });
    return sources;
  }

  /** An ADC that the bench wires straight to the motor has it compute each sample's instant. */
  private void connectConverters(Slot motor) {
    Wire<?> request = motor.inputs().get("sampleAll");
    if (request == null || request.source().isPresent()) {
      return;
    }
    for (Slot slot : board.slots()) {
      Wire<?> sampling = slot.outputs().get("sampling");
      if (sampling != null
          && slot.inputs().values().stream().anyMatch(input -> comesFrom(motor, input))) {
        sampling.connect(request);
      }
    }
  }

  /** Whether the motor drives this input, or a pad of the model that does. */
  private boolean comesFrom(Slot motor, Wire<?> input) {
    Slot driver = input.source().map(board::ownerOf).orElse(null);
    return driver == motor
        || (driver != null
            && driver.inputs().values().stream()
                .filter(port -> port.name().endsWith("_volts"))
                .anyMatch(pad -> pad.source().map(board::ownerOf).orElse(null) == motor));
  }

  private static void connect(Slot from, String output, @Nullable Slot to, String input) {
    Wire<?> source = from.outputs().get(output);
    Wire<?> target = to == null ? null : to.inputs().get(input);
    if (source != null && target != null && target.fixedSource().isEmpty()) {
      connectByDefault(source, target);
    }
  }

  /** So that an input table or a control client can still take the input over. */
  private static <T> void connectByDefault(Wire<T> source, Wire<?> target) {
    if (!source.type().isMessage()) {
      target.as(source.type()).set(source.get());
    }
    source.connectByDefault(target);
  }

  /** The motor's own warning has the PC at the overlap, which may be long after the mistake. */
  private void explainShootThrough(Slot motor) {
    Slot pmf = module("PMF");
    Wire<?> overlap = pmf == null ? null : pmf.outputs().get("overlap");
    Wire<?> count = motor.outputs().get("shootThroughs");
    if (overlap == null || count == null) {
      return;
    }
    overlap.watch(
        level -> {
          overlapTime = chip.now();
          overlapPc = board.space().pc();
        });
    count.watch(
        times -> {
          if (times.equals(1) && overlap.get().equals(true) && overlapTime < chip.now()) {
            String message =
                "this write to the PMF allowed the shoot-through at " + Time.format(chip.now());
            chip.diagnosis()
                .warn(
                    Diagnostic.warning(message)
                        .withTime(overlapTime)
                        .withLocation(CodeLocation.of(overlapPc)));
          }
        });
  }

  private @Nullable Slot module(String name) {
    return board.slots().stream().filter(slot -> slot.name().equals(name)).findFirst().orElse(null);
  }
}
