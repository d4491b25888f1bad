package dev.zloop.bridge.internal.remote;

import com.google.protobuf.ByteString;
import dev.zloop.bus.CanEvent;
import dev.zloop.bus.CanFrame;
import dev.zloop.bus.CanNode;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.proto.v1.Value;

/** The CAN messages as the protocol carries them. */
final class CanRecords {
  private static final long MAX_BIT_TIME = Time.seconds(1);

  private CanRecords() {}

  static Value.Builder writeFrame(Value.Builder value, CanFrame frame) {
    return value.setCanFrame(encode(frame));
  }

  static CanFrame readFrame(Value value) {
    return decode(value.getCanFrame());
  }

  static Value.Builder writeNode(Value.Builder value, CanNode node) {
    var builder =
        value.getCanNodeBuilder().setModeValue(node.mode().ordinal()).setBitTime(node.bitTime());
    if (node.offer() != null) {
      builder.setOffer(encode(node.offer()));
    }
    return value;
  }

  static CanNode readNode(Value value) {
    var node = value.getCanNode();
    Records.require(
        node.getBitTime() >= 0 && node.getBitTime() <= MAX_BIT_TIME,
        "a CAN bit time outside 0 to 1 s");
    return new CanNode(
        Records.constant(CanNode.Mode.class, node.getModeValue()),
        node.getBitTime(),
        node.hasOffer() ? decode(node.getOffer()) : null);
  }

  static Value.Builder writeEvent(Value.Builder value, CanEvent event) {
    value.getCanEventBuilder().setKindValue(event.kind().ordinal()).setFrame(encode(event.frame()));
    return value;
  }

  static CanEvent readEvent(Value value) {
    var event = value.getCanEvent();
    return new CanEvent(
        Records.constant(CanEvent.Kind.class, event.getKindValue()), decode(event.getFrame()));
  }

  private static dev.zloop.proto.v1.CanFrame encode(CanFrame frame) {
    return dev.zloop.proto.v1.CanFrame.newBuilder()
        .setId(frame.id())
        .setExtended(frame.extended())
        .setRemote(frame.remote())
        .setDlc(frame.dlc())
        .setData(ByteString.copyFrom(frame.bytes()))
        .build();
  }

  private static CanFrame decode(dev.zloop.proto.v1.CanFrame frame) {
    byte[] bytes = frame.getData().toByteArray();
    int dlc = frame.getDlc() == 0 ? bytes.length : frame.getDlc();
    Records.require(
        bytes.length == (frame.getRemote() ? 0 : Math.min(dlc, Long.BYTES)),
        "a CAN frame whose data does not match its length code");
    try {
      long data = CanFrame.of(frame.getId(), frame.getExtended(), bytes).data();
      return new CanFrame(frame.getId(), frame.getExtended(), frame.getRemote(), dlc, data);
    } catch (InputException e) {
      throw new IllegalArgumentException("a bad CAN frame (" + e.getMessage() + ")", e);
    }
  }
}
