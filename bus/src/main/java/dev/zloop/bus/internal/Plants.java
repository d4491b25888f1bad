package dev.zloop.bus.internal;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;

/**
 * The plants of one board. Nothing that they do depends on the order in which they were added: at
 * one time they all publish before any takes its samples, and they go in the order of their names.
 */
public final class Plants {
  private final List<PlantStepper> steppers = new ArrayList<>();
  private List<Plants> bench = List.of(this);
  private boolean publishing;

  Plants() {}

  /** Makes the plants of several boards start as those of one do. */
  public static void startTogether(List<Plants> boards) {
    boards.forEach(board -> board.bench = List.copyOf(boards));
  }

  void add(PlantStepper stepper) {
    steppers.add(stepper);
    steppers.sort(Comparator.comparing(PlantStepper::name));
  }

  /** In the order of their names. */
  public List<PlantStepper> all() {
    return List.copyOf(steppers);
  }

  /** How a plant gets one of its inputs; empty for every other port. */
  public Optional<StepInput.Mode> mode(Wire<?> input) {
    return steppers.stream()
        .flatMap(stepper -> stepper.input(input).stream())
        .map(StepInput::mode)
        .findFirst();
  }

  /** Says when the run will end, so that no step goes beyond that time. */
  public void endAt(long time) {
    steppers.forEach(stepper -> stepper.endAt(time));
  }

  /** Makes changes that the samples of this very time take in, even those already taken. */
  public void publishing(Runnable changes) {
    boolean before = publishing;
    publishing = true;
    try {
      changes.run();
    } finally {
      publishing = before;
    }
  }

  boolean isPublishing() {
    return publishing;
  }

  /**
   * Resets each plant after those that it reads. Plants that read each other are reset together,
   * and so see each other's declared initial values.
   */
  void start() {
    List<PlantStepper> starting =
        bench.stream()
            .flatMap(board -> board.steppers.stream())
            .filter(stepper -> !stepper.isStarted())
            .toList();
    // With itself among its sources, a plant has more of them than any that is only upstream of it.
    Map<Integer, List<PlantStepper>> rounds = new TreeMap<>();
    for (PlantStepper stepper : starting) {
      rounds
          .computeIfAbsent(countSources(stepper, starting), count -> new ArrayList<>())
          .add(stepper);
    }
    for (List<PlantStepper> round : rounds.values()) {
      round.forEach(PlantStepper::resetPlant);
      round.forEach(PlantStepper::publish);
    }
    starting.forEach(PlantStepper::beginFirstStep);
  }

  private static int countSources(PlantStepper reader, List<PlantStepper> all) {
    List<PlantStepper> sources = new ArrayList<>(List.of(reader));
    for (int i = 0; i < sources.size(); i++) {
      for (PlantStepper other : all) {
        if (!sources.contains(other) && sources.get(i).reads(other)) {
          sources.add(other);
        }
      }
    }
    return sources.size();
  }
}
