package dev.zloop.bridge.internal.remote;

import dev.zloop.bus.Output;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Wire;
import dev.zloop.proto.v1.Description;
import dev.zloop.proto.v1.ModelKind;
import dev.zloop.proto.v1.PortInfo;
import dev.zloop.proto.v1.PortValue;
import dev.zloop.proto.v1.Value;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.regex.Pattern;

/** The ports that a description lists, declared on the stand-in's slot. */
final class RemotePorts {
  private static final Pattern NAME = Pattern.compile("[^\\p{Cc}]{1,200}");

  private final Conversation conversation;
  private final boolean isPlant;
  private final List<Port<?>> inputs = new ArrayList<>();
  private final List<Output<?>> outputs = new ArrayList<>();

  RemotePorts(Slot slot, Conversation conversation, Description description) {
    this.conversation = conversation;
    isPlant = description.getKind() == ModelKind.MODEL_KIND_PLANT;
    for (PortInfo port : description.getInputsList()) {
      declare(port, slot.inputs(), () -> inputs.add(input(slot, port, Values.type(port))));
    }
    for (PortInfo port : description.getOutputsList()) {
      declare(port, slot.outputs(), () -> outputs.add(output(slot, port, Values.type(port))));
    }
  }

  private void declare(PortInfo port, Map<String, ?> declared, Runnable declaration) {
    String name = PeerText.printable(port.getName());
    if (!NAME.matcher(port.getName()).matches()) {
      throw conversation.fail(
          "the port name \"" + name + "\" is not 1 to 200 printable characters");
    }
    if (declared.containsKey(name)) {
      throw conversation.fail("it declares the port " + name + " twice");
    }
    try {
      declaration.run();
    } catch (IllegalArgumentException e) {
      throw conversation.fail("it declares the port " + name + " with " + e.getMessage());
    }
  }

  private static <T> Port<T> input(Slot slot, PortInfo port, PortType<T> type) {
    return port.hasInitial() && !type.isMessage()
        ? slot.input(port.getName(), type, Values.decode(type, port.getInitial()))
        : slot.input(port.getName(), type);
  }

  private static <T> Output<T> output(Slot slot, PortInfo port, PortType<T> type) {
    return port.hasInitial() && !type.isMessage()
        ? slot.output(port.getName(), type, Values.decode(type, port.getInitial()))
        : slot.output(port.getName(), type);
  }

  List<Port<?>> inputs() {
    return inputs;
  }

  List<Output<?>> outputs() {
    return outputs;
  }

  /** Checks a change of an output, and gives what makes it. */
  Runnable change(PortValue change) {
    if (change.getPort() < 0 || change.getPort() >= outputs.size()) {
      throw conversation.fail(
          "it set the unknown output "
              + Integer.toUnsignedString(change.getPort())
              + "; it declared "
              + outputs.size()
              + ", counted from 0");
    }
    return change(outputs.get(change.getPort()), change.getValue());
  }

  private <T> Runnable change(Output<T> output, Value encoded) {
    // An exported model has many outputs, such as a time to collision, that a bench never looks at.
    if (isPlant
        && encoded.hasNumber()
        && !Double.isFinite(encoded.getNumber())
        && output instanceof Wire<?> wire
        && !wire.isUsed()
        && wire.type().equals(PortType.number(wire.type().unit()))) {
      return () -> wire.as(PortType.number(wire.type().unit())).set(encoded.getNumber());
    }
    try {
      T value = Values.decode(output.type(), encoded);
      return () -> output.set(value);
    } catch (IllegalArgumentException e) {
      throw conversation.fail("it gave " + output.name() + " " + e.getMessage());
    }
  }
}
