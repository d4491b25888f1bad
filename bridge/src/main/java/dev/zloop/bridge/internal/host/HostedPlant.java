package dev.zloop.bridge.internal.host;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.remote.SettingsTree;
import dev.zloop.bridge.internal.remote.Values;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.Plant;
import dev.zloop.bus.PlantFactory;
import dev.zloop.bus.internal.Board;
import dev.zloop.bus.internal.PlantPorts;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.StepInput;
import dev.zloop.bus.internal.Wire;
import dev.zloop.proto.v1.Delivery;
import dev.zloop.proto.v1.Description;
import dev.zloop.proto.v1.Effect;
import dev.zloop.proto.v1.Hello;
import dev.zloop.proto.v1.ModelKind;
import dev.zloop.proto.v1.PortValue;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import dev.zloop.proto.v1.Step;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** Runs a plant, on a board of its own, for the stepper in another process. */
final class HostedPlant implements HostedModel {
  private final transient PlantFactory factory;
  private final transient List<Effect> effects = new ArrayList<>();
  private @Nullable PlantPorts ports;
  private @Nullable Plant plant;

  HostedPlant(PlantFactory factory) {
    this.factory = factory;
  }

  @Override
  public Reply.Builder greet(Hello hello, long time) {
    Description.Builder description =
        Description.newBuilder().setKind(ModelKind.MODEL_KIND_PLANT).setType(factory.type());
    new Board(false, warning -> {})
        .add(
            hello.getName(),
            0,
            SettingsTree.nest(hello.getSettingsList()),
            slot -> {
              ports = new PlantPorts(slot, hello.getStep(), this::warn, BridgeException::new);
              plant = factory.create(ports);
              describe(slot, description.setCanSave(plant.canBeSaved()));
              return new Peripheral() {};
            });
    return reply(time).setDescription(description);
  }

  private void describe(Slot slot, Description.Builder description) {
    description.setStep(ports().preferredStep()).setEarlyReturn(ports().returnsEarly());
    slot.inputs()
        .forEach(
            (name, input) ->
                description.addInputs(
                    Values.describe(name, input).toBuilder()
                        .setDelivery(delivery(input(description.getInputsCount())))));
    slot.outputs()
        .forEach(
            (name, output) -> {
              forward(description.getOutputsCount(), output);
              description.addOutputs(Values.describe(name, output));
            });
  }

  private static Delivery delivery(StepInput<?> input) {
    return switch (input.mode()) {
      case SAMPLED -> Delivery.DELIVERY_SAMPLED;
      case EDGES -> Delivery.DELIVERY_EDGES;
      case MEAN -> Delivery.DELIVERY_MEAN;
    };
  }

  private <T> void forward(int index, Wire<T> output) {
    output.watch(
        value ->
            effects.add(
                Effect.newBuilder()
                    .setOutput(Values.portValue(index, output.type(), value))
                    .build()));
  }

  private void warn(String message) {
    effects.add(Effect.newBuilder().setWarning(message).build());
  }

  private PlantPorts ports() {
    return Objects.requireNonNull(ports);
  }

  private StepInput<?> input(int index) {
    return HostedModel.numbered(ports().inputs(), index, "input");
  }

  @Override
  public Reply.Builder answer(Request request) {
    Plant model = Objects.requireNonNull(plant);
    if (request.hasStep()) {
      Step step = request.getStep();
      take(step.getInputsList(), step.getEdgesList());
      return reply(model.step(request.getTime(), step.getEnd()));
    }
    if (request.hasReset()) {
      take(request.getReset().getInputsList(), List.of());
      model.reset(request.getTime());
      return reply(request.getTime());
    }
    throw HostedModel.unknown(request, "plant");
  }

  private void take(List<PortValue> values, List<PortValue> edges) {
    values.forEach(value -> set(input(value.getPort()), value));
    ports().edges().clear();
    edges.forEach(edge -> ports().edges().add(decode(input(edge.getPort()), edge)));
  }

  private static <T> void set(StepInput<T> input, PortValue value) {
    input.set(Values.decode(input.type(), value.getValue()));
  }

  private static <T> StepInput.Change<T> decode(StepInput<T> input, PortValue edge) {
    return new StepInput.Change<>(
        input, edge.getTime(), Values.decode(input.type(), edge.getValue()));
  }

  private Reply.Builder reply(long time) {
    ports().publish();
    Reply.Builder reply = Reply.newBuilder().setTime(time).addAllEffects(effects);
    effects.clear();
    return reply;
  }

  @Override
  public Runnable save(int number) {
    Runnable fields = HostedModel.super.save(number);
    if (!(plant instanceof NativeState own)) {
      return fields;
    }
    Runnable rest = own.save(number);
    return () -> {
      fields.run();
      rest.run();
    };
  }

  @Override
  public void close() {
    if (plant != null) {
      plant.close();
    }
  }
}
