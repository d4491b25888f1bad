package dev.zloop.bridge.internal.remote;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.internal.Slot;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.proto.v1.Description;
import dev.zloop.proto.v1.Effect;
import dev.zloop.proto.v1.ModelKind;
import java.util.ArrayList;
import java.util.List;

/**
 * Stands in for a model that lives somewhere else. Whatever reaches the model may throw a {@link
 * BridgeException} that names it.
 */
public abstract sealed class RemoteModel implements Peripheral, Snapshot.Custom, AutoCloseable
    permits RemotePeripheral, RemotePlant {
  final transient Slot slot;
  final transient Conversation conversation;

  RemoteModel(Conversation conversation) {
    this.slot = conversation.slot();
    this.conversation = conversation;
  }

  /**
   * Shakes hands and declares the model's registers and ports on a slot under construction. The
   * model then owns the transport, which is closed if this throws.
   *
   * @throws InputException if the model refuses its type or settings
   */
  public static RemoteModel connect(Slot slot, Transport transport, RemoteOptions options) {
    try {
      var conversation = new Conversation(slot, transport, options.timeout());
      List<Effect> effects = new ArrayList<>();
      Description description = conversation.greet(options, effects);
      if (description.getKind() == ModelKind.MODEL_KIND_PLANT) {
        return new RemotePlant(conversation, description, effects, options);
      }
      return new RemotePeripheral(conversation, description, effects, options);
    } catch (RuntimeException e) {
      transport.close();
      throw e;
    }
  }

  public boolean isPlant() {
    return false;
  }

  /** Throws if the model is known to have gone, without asking it anything. */
  public void check() {
    conversation.check();
  }

  @Override
  public boolean canBeSaved() {
    return conversation.canSave();
  }

  @Override
  public Runnable save() {
    return conversation.save();
  }

  /**
   * Ends a run in good order: a plant catches up with the present, and the model is told. Call it
   * before the traces are closed. It does nothing after a failure.
   */
  public abstract void finish();

  /** Drops the connection, and ends the model's process if that was launched for it. */
  @Override
  public void close() {
    conversation.close();
  }
}
