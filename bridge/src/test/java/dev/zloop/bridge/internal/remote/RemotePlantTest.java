package dev.zloop.bridge.internal.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Output;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantInput;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Time;
import java.util.List;
import java.util.Set;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class RemotePlantTest {
  private final Sockets rig = new Sockets();
  private final List<String> steps = new CopyOnWriteArrayList<>();

  @AfterEach
  void close() {
    rig.close();
  }

  /** Notes what each step is given, shows the time reached, and has an event at {@code event}. */
  private RemoteModel witness(long event) {
    return rig.plant(
        context -> {
          context.preferStep(100);
          if (event != Time.NEVER) {
            context.returnEarly();
          }
          PlantInput<Boolean> sampled = context.input("sampled", PortType.LEVEL);
          PlantInput<Double> mean = context.mean("mean", PortType.LEVEL);
          PlantInput<Boolean> edges = context.edges("edges", PortType.LEVEL);
          Output<Integer> time = context.output("time", PortType.INTEGER, -1);
          return new Plant() {
            @Override
            public void reset(long now) {
              steps.add("reset " + now);
              time.set(0);
            }

            @Override
            public long step(long start, long end) {
              steps.add(
                  start
                      + "-"
                      + end
                      + " "
                      + sampled.get()
                      + " "
                      + mean.get()
                      + " "
                      + edges.get()
                      + edges.edges().stream().map(PlantInput.Edge::time).toList());
              long reached = start < event && event < end ? event : end;
              time.set((int) reached);
              return reached;
            }

            @Override
            public void close() {
              steps.add("closed");
            }
          };
        });
  }

  private void toggleAt(long... times) {
    boolean level = false;
    for (long time : times) {
      level = !level;
      for (String input : List.of("M.sampled", "M.mean", "M.edges")) {
        rig.setAt(time, input, PortType.LEVEL, level);
      }
    }
  }

  @Test
  void aStepHasItsOwnMeanAndEdgesAndTheLastShortOneIsNotDropped() {
    RemoteModel plant = witness(Time.NEVER);
    List<String> outputs = rig.log("M.time");
    toggleAt(10, 35, 75, 210);
    rig.board.reset(ResetCause.PIN);
    rig.board.scheduler().advanceTo(240);
    plant.finish();
    assertThat(steps)
        .containsExactly(
            "reset 0",
            "0-100 false 0.5 false[10, 35, 75]",
            "100-200 true 1.0 true[]",
            "200-240 true 0.25 true[210]",
            "closed");
    assertThat(outputs).containsExactly("0=0", "100=100", "200=200", "240=240");
  }

  @Test
  void anEarlyReturnIsSeenOnTimeAndMeansAndEdgesAreOneStepLate() {
    RemoteModel plant = witness(130);
    rig.board.plants().endAt(250);
    List<String> outputs = rig.log("M.time");
    toggleAt(10, 35, 75, 120);
    rig.board.scheduler().advanceTo(250);
    plant.finish();
    assertThat(steps)
        .containsExactly(
            "reset 0",
            "0-100 false 0.0 false[]",
            "100-200 true 0.5 false[110, 135, 175]",
            "130-200 false 0.5 true[135, 175]",
            "200-250 false 0.2 true[220]",
            "closed");
    assertThat(outputs).containsExactly("0=0", "100=100", "130=130", "200=200", "250=250");
  }

  @Test
  void anEdgeOnABoundaryBelongsToTheNextStep() {
    witness(Time.NEVER);
    rig.board
        .scheduler()
        .timer(() -> rig.board.input("M.edges").as(PortType.LEVEL).set(true))
        .at(100);
    rig.board.scheduler().advanceTo(200);
    assertThat(steps)
        .containsExactly("reset 0", "0-100 false 0.0 false[]", "100-200 false 0.0 false[100]");
  }

  @Test
  void theBenchCanChooseTheStepAndAMean() {
    rig.options = rig.options.withStep(40).withMeans(Set.of("in"));
    rig.plant(
        context -> {
          context.preferStep(100);
          PlantInput<Double> in = context.input("in", PortType.number("V"), 4.0);
          Output<Double> out = context.output("out", PortType.number("V"));
          return (start, end) -> {
            out.set(in.get());
            return end;
          };
        });
    List<String> outputs = rig.log("M.out");
    rig.setAt(10, "M.in", PortType.number("V"), 12.0);
    rig.board.scheduler().advanceTo(80);
    assertThat(outputs).containsExactly("40=10.0", "80=12.0");
  }

  @Test
  void tooManyEdgesAreRefusedAndTheMostThatAreAllowedFitInAMessage() {
    rig.options = rig.options.withStep(Time.seconds(1_000_000));
    rig.plant(
        context -> {
          PlantInput<Double> in = context.edges("in", PortType.number("V"));
          Output<Integer> count = context.output("count", PortType.INTEGER);
          return (start, end) -> {
            count.set(in.edges().size());
            return end;
          };
        });
    Consumer<Integer> burst =
        count -> {
          for (int i = 1; i <= count; i++) {
            rig.board.input("M.in").as(PortType.number("V")).set((double) i);
          }
        };
    rig.board.scheduler().advanceTo(Time.seconds(999_999));
    burst.accept(20_000);
    rig.board.scheduler().advanceTo(Time.seconds(1_000_000));
    assertThat(rig.board.output("M.count").get()).isEqualTo(20_000);
    assertThatThrownBy(() -> burst.accept(20_001)).hasMessageContaining("more than 20000 edges");
  }

  @Test
  void aPlantNeedsAStep() {
    assertThatThrownBy(() -> rig.plant(context -> (start, end) -> end))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("no step");
  }
}
