package dev.zloop.bridge.internal.remote;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantContext;
import dev.zloop.bus.PlantInput;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.proto.v1.Description;
import dev.zloop.proto.v1.ModelKind;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

@Timeout(120)
class SavedStatesTest {
  private final Sockets rig = new Sockets();

  @AfterEach
  void close() {
    rig.close();
  }

  /** Adds up the time for which its input is high, and counts the edges. */
  private static final class Integrator implements Plant {
    private final PlantInput<Double> duty;
    private final PlantInput<Boolean> pulses;
    private final Output<Integer> out;
    private int sum;

    Integrator(PlantContext context, boolean early) {
      context.preferStep(100);
      if (early) {
        context.returnEarly();
      }
      duty = context.mean("duty", PortType.LEVEL);
      pulses = context.edges("pulses", PortType.LEVEL);
      out = context.output("out", PortType.INTEGER);
    }

    @Override
    public long step(long start, long end) {
      sum += (int) Math.round(duty.get() * (end - start)) + 10_000 * pulses.edges().size();
      out.set(sum);
      return end;
    }
  }

  private void drive(long time, boolean level) {
    rig.setAt(time, "M.duty", PortType.LEVEL, level);
    rig.setAt(time, "M.pulses", PortType.LEVEL, level);
  }

  private Object outputAt(long time, String port) {
    rig.board.scheduler().advanceTo(time);
    return rig.board.output(port).get();
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void aPlantGoesBackToTheMiddleOfAStepManyTimesAndInAnyOrder(boolean early) {
    rig.plant(context -> new Integrator(context, early));
    drive(130, true);
    Snapshot rising = Snapshot.of(rig.board);
    drive(250, false);
    Snapshot fallen = Snapshot.of(rig.board);
    for (int round = 0; round < 3; round++) {
      assertThat(outputAt(500, "M.out")).isEqualTo(20_120);
      rising.restore();
      drive(170, false);
      assertThat(outputAt(500, "M.out")).isEqualTo(20_040);
      fallen.restore();
    }
  }

  private static Peripheral oneShot(PeripheralContext context) {
    Output<Integer> fired = context.output("fired", PortType.INTEGER);
    Timer timer = context.timer(() -> fired.set((int) context.now()));
    context.registers().add("DELAY", 0, 1).field("D", 0, 8).onWrite(timer::after);
    return new Peripheral() {};
  }

  @Test
  void aPeripheralGoesBackWithItsRegistersAndTimers() {
    rig.peripheral("M", SavedStatesTest::oneShot);
    Snapshot idle = Snapshot.of(rig.board);
    rig.board.space().write(Sockets.BASE, 1, 50);
    rig.board.scheduler().advanceTo(10);
    Snapshot waiting = Snapshot.of(rig.board);
    rig.board.space().write(Sockets.BASE, 1, 20);
    assertThat(outputAt(100, "M.fired")).isEqualTo(30);
    idle.restore();
    assertThat(outputAt(100, "M.fired")).isEqualTo(0);
    waiting.restore();
    assertThat(rig.board.space().read(Sockets.BASE, 1)).isEqualTo(50);
    assertThat(outputAt(100, "M.fired")).isEqualTo(50);
  }

  @Test
  void repeatingOneStepIsNoEndlessLoop() {
    rig.options = rig.options.withTimeout(Duration.ofMillis(1));
    rig.plant(context -> new Integrator(context, false));
    drive(0, true);
    Snapshot start = Snapshot.of(rig.board);
    for (int round = 0; round < 200; round++) {
      assertThat(outputAt(100, "M.out")).isEqualTo(10_100);
      start.restore();
    }
  }

  private static Description.Builder plant() {
    return Description.newBuilder().setVersion(1).setKind(ModelKind.MODEL_KIND_PLANT).setStep(10);
  }

  @Test
  void aPeerThatDoesNotOfferItIsNamedAndNeverAsked() {
    List<Request> requests = new CopyOnWriteArrayList<>();
    rig.scripted(
        plant(),
        request -> {
          requests.add(request);
          return Reply.newBuilder();
        });
    assertThatThrownBy(() -> Snapshot.of(rig.board))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("model M");
    assertThat(requests).isEmpty();
  }

  @Test
  void aStateThatTheHostCannotSaveIsRefusedAndTheRunGoesOn() {
    rig.plant(
        context -> {
          context.preferStep(100);
          Output<Integer> out = context.output("out", PortType.INTEGER);
          Thread owner = Thread.currentThread();
          return (start, end) -> {
            out.set(owner.isAlive() ? 1 : 2);
            return end;
          };
        });
    assertThatThrownBy(() -> Snapshot.of(rig.board))
        .isInstanceOf(InputException.class)
        .hasMessageContainingAll("model M", "Thread");
    assertThat(outputAt(100, "M.out")).isNotEqualTo(0);
  }

  @Test
  void theNumbersOfDroppedSnapshotsAreUsedAgainAndNoOthers() {
    List<Integer> saved = new CopyOnWriteArrayList<>();
    rig.scripted(
        plant().setCanSave(true),
        request -> {
          if (request.hasSave()) {
            saved.add(request.getSave());
          }
          return Reply.newBuilder();
        });
    List<Snapshot> kept = new ArrayList<>();
    for (int count = 0; count < 400; count++) {
      Snapshot snapshot = Snapshot.of(rig.board);
      if (count < 70) {
        kept.add(snapshot);
      }
    }
    assertThat(saved.subList(70, 400)).doesNotContainAnyElementsOf(saved.subList(0, 70));
    assertThat(saved).allMatch(number -> number < 2 * (70 + 2));
    kept.forEach(Snapshot::restore);
  }
}
