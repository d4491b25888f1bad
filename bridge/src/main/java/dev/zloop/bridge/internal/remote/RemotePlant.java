package dev.zloop.bridge.internal.remote;

import dev.zloop.bus.Plant;
import dev.zloop.bus.Port;
import dev.zloop.bus.internal.PlantPorts;
import dev.zloop.bus.internal.PlantStepper;
import dev.zloop.bus.internal.StepInput;
import dev.zloop.proto.v1.Delivery;
import dev.zloop.proto.v1.Description;
import dev.zloop.proto.v1.Effect;
import dev.zloop.proto.v1.PortValue;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import dev.zloop.proto.v1.Reset;
import dev.zloop.proto.v1.Step;
import java.util.ArrayList;
import java.util.List;

/** A plant whose reset and steps are requests. */
final class RemotePlant extends RemoteModel implements Plant {
  private final transient RemotePorts declared;
  private final transient Conversation.Stall steps;
  private final PlantPorts ports;
  private final PlantStepper stepper;

  RemotePlant(
      Conversation conversation,
      Description description,
      List<Effect> first,
      RemoteOptions options) {
    super(conversation);
    if (description.getRegistersCount() > 0) {
      throw conversation.fail("a plant has no registers");
    }
    steps = conversation.new Stall("returns early");
    declared = new RemotePorts(slot, conversation, description);
    ports = new PlantPorts(slot, options.step(), conversation::warn, conversation::fail);
    ports.preferStep(description.getStep());
    if (description.getEarlyReturn()) {
      ports.returnEarly();
    }
    for (int index = 0; index < description.getInputsCount(); index++) {
      Port<?> input = declared.inputs().get(index);
      ports.add(input, mode(description.getInputs(index).getDelivery(), input));
    }
    hold(first);
    stepper = new PlantStepper(this, ports, options.means());
  }

  private StepInput.Mode mode(Delivery delivery, Port<?> input) {
    return switch (delivery) {
      case DELIVERY_SAMPLED -> StepInput.Mode.SAMPLED;
      case DELIVERY_EDGES -> StepInput.Mode.EDGES;
      case DELIVERY_MEAN -> StepInput.Mode.MEAN;
      case DELIVERY_DUTY, UNRECOGNIZED ->
          throw conversation.fail("it asks for a delivery that " + input.name() + " cannot have");
    };
  }

  @Override
  public boolean isPlant() {
    return true;
  }

  @Override
  public void reset(long time) {
    ask(conversation.request().setReset(Reset.newBuilder().addAllInputs(values())));
  }

  @Override
  public long step(long start, long end) {
    steps.count();
    Step.Builder step = Step.newBuilder().setEnd(end).addAllInputs(values());
    for (StepInput.Change<?> edge : ports.edges()) {
      step.addEdges(encode(edge));
    }
    return ask(Request.newBuilder().setTime(start).setStep(step)).getTime();
  }

  private List<PortValue> values() {
    List<PortValue> values = new ArrayList<>(ports.inputs().size());
    for (StepInput<?> input : ports.inputs()) {
      if (!input.type().isMessage()) {
        values.add(encode(input));
      }
    }
    return values;
  }

  private static <T> PortValue encode(StepInput<T> input) {
    return Values.portValue(input.index(), input.type(), input.get());
  }

  private static <T> PortValue.Builder encode(StepInput.Change<T> edge) {
    return PortValue.newBuilder()
        .setPort(edge.input().index())
        .setValue(Values.encode(edge.input().type(), edge.value()))
        .setTime(edge.time());
  }

  private Reply ask(Request.Builder request) {
    Reply reply = conversation.exchange(request);
    if (Conversation.isPaused(reply)) {
      throw conversation.fail("a plant cannot pause or reach memory");
    }
    hold(reply.getEffectsList());
    return reply;
  }

  private void hold(List<Effect> effects) {
    for (Effect effect : effects) {
      switch (effect.getKindCase()) {
        case OUTPUT -> ports.hold(declared.change(effect.getOutput()));
        case WARNING -> ports.warn(effect.getWarning());
        default -> throw conversation.fail("a plant's only effects are outputs and warnings");
      }
    }
  }

  @Override
  public void finish() {
    if (conversation.isOpen()) {
      stepper.finish();
    }
    conversation.end();
  }
}
