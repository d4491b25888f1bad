package dev.zloop.bridge.internal.remote;

import dev.zloop.bus.InputException;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Wire;
import dev.zloop.bus.internal.text.Spelling;
import dev.zloop.proto.v1.Delivery;
import dev.zloop.proto.v1.Description;
import dev.zloop.proto.v1.Effect;
import dev.zloop.proto.v1.PortInfo;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import dev.zloop.proto.v1.Reset;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;

/**
 * A plant in lock-step. Ordinarily it computes each step once the firmware has been through it. One
 * that may return early computes the step first, so that its event is on time. Either way its
 * outputs change at the time it reached. It is not part of the chip, so resets pass it by.
 */
final class RemotePlant extends RemoteModel {

  private final transient RemotePorts ports;
  private final transient StepInputs inputs;
  private final transient Timer timer;
  private final transient Conversation.Stall steps;
  private final transient List<Runnable> results = new ArrayList<>();
  private final transient Map<String, Delivery> deliveries = new HashMap<>();
  private final long step;
  private final boolean leads;
  private boolean started;
  private long reached;
  private long stepEnd;
  private long runEnd = Time.NEVER;

  RemotePlant(
      Conversation conversation,
      Description description,
      List<Effect> first,
      RemoteOptions options) {
    super(conversation);
    step = options.step() != 0 ? options.step() : description.getStep();
    if (step == 0) {
      throw new InputException(
          "model "
              + slot.name()
              + " is a plant that names no step of its own, so it must be given one");
    }
    if (step < 0 || description.getRegistersCount() > 0) {
      throw conversation.fail("a plant must have a positive step and no registers");
    }
    leads = description.getEarlyReturn();
    steps = conversation.new Stall("returns early");
    ports = new RemotePorts(slot, conversation, description);
    inputs = new StepInputs(slot, conversation, leads ? step : 0);
    for (PortInfo input : description.getInputsList()) {
      deliveries.put(input.getName(), input.getDelivery());
    }
    options.means().forEach(this::deliverMean);
    for (int index = 0; index < description.getInputsCount(); index++) {
      inputs.add(
          ports.inputs().get(index),
          delivery(description.getInputs(index).getName()).orElseThrow());
    }
    keep(first);
    publish();
    // Starting from a timer lets the wires be connected first.
    timer = slot.board().scheduler().timer(this::advance);
    timer.after(0);
  }

  private void deliverMean(String typed) {
    String name =
        deliveries.containsKey(typed)
            ? typed
            : slot.inputs().keySet().stream()
                .filter(typed::equalsIgnoreCase)
                .findFirst()
                .orElse(typed);
    if (deliveries.put(name, Delivery.DELIVERY_MEAN) != Delivery.DELIVERY_MEAN) {
      requireNumberInput(name);
    }
  }

  @Override
  public boolean isPlant() {
    return true;
  }

  @Override
  public Optional<Delivery> delivery(String input) {
    return Optional.ofNullable(deliveries.get(input));
  }

  private void requireNumberInput(String name) {
    Wire<?> input = slot.inputs().get(name);
    if (input == null) {
      throw new InputException(
          slot.name()
              + " has no input \""
              + name
              + "\""
              + Spelling.hint(name, slot.inputs().keySet()));
    }
    if (!input.type().equals(PortType.number(input.type().unit()))) {
      throw new InputException(
          input.name()
              + " is a port of type "
              + input.type()
              + ", but only a number can be given a mean");
    }
  }

  @Override
  public void endAt(long time) {
    runEnd = time;
  }

  @Override
  public void restart() {
    inputs.restart();
    started = true;
    results.clear();
    reached = slot.now();
    stepEnd = Time.after(reached, step);
    keep(
        done(conversation.request().setReset(Reset.newBuilder().addAllInputs(inputs.values())))
            .getEffectsList());
    publish();
    begin();
  }

  private void advance() {
    if (!started) {
      restart();
      return;
    }
    steps.count();
    if (slot.now() == stepEnd) {
      inputs.average();
      stepEnd = Time.after(stepEnd, step);
    }
    if (!leads) {
      compute(slot.now());
    }
    publish();
    begin();
  }

  private void begin() {
    inputs.sample();
    if (!leads) {
      timer.at(stepEnd);
    } else if (reached != runEnd) {
      compute(reached < runEnd ? Math.min(stepEnd, runEnd) : stepEnd);
      timer.at(reached);
    }
  }

  private void compute(long end) {
    Reply reply = done(Request.newBuilder().setTime(reached).setStep(inputs.step(end)));
    if (!leads && reply.getTime() != end) {
      throw conversation.fail(
          "it ended a step at "
              + reply.getTime()
              + " ps instead of "
              + end
              + " ps, but did not declare early return");
    }
    reached = reply.getTime();
    inputs.reached(reached);
    keep(reply.getEffectsList());
  }

  private Reply done(Request.Builder request) {
    Reply reply = conversation.exchange(request);
    if (Conversation.isPaused(reply)) {
      throw conversation.fail("a plant cannot pause or reach memory");
    }
    return reply;
  }

  private void keep(List<Effect> effects) {
    for (Effect effect : effects) {
      switch (effect.getKindCase()) {
        case OUTPUT -> results.add(ports.change(effect.getOutput()));
        case WARNING -> results.add(() -> conversation.warn(effect.getWarning()));
        default -> throw conversation.fail("a plant's only effects are outputs and warnings");
      }
    }
  }

  private void publish() {
    results.forEach(Runnable::run);
    results.clear();
  }

  @Override
  public void finish() {
    timer.cancel();
    if (conversation.isOpen() && started) {
      if (!leads && reached < slot.now()) {
        inputs.average();
        compute(slot.now());
      }
      if (reached == slot.now()) {
        publish();
      }
    }
    conversation.end();
  }

  @Override
  public void close() {
    timer.cancel();
    super.close();
  }
}
