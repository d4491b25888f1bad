package dev.zloop.bridge.internal.host;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.internal.Snapshot;
import dev.zloop.proto.v1.Hello;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import java.util.List;
import java.util.Locale;

/** One instance of a model, answering requests. */
interface HostedModel {
  /** Constructs the model, and gives the reply to the hello. */
  Reply.Builder greet(Hello hello, long time);

  Reply.Builder answer(Request request);

  /** Saves the whole state as that of this number, and returns what puts it back. */
  default Runnable save(int number) {
    return Snapshot.of(this)::restore;
  }

  default void close() {}

  /** The item that a request's index stands for. */
  static <T> T numbered(List<T> items, int index, String what) {
    if (index < 0 || index >= items.size()) {
      throw new BridgeException("there is no " + what + " " + Integer.toUnsignedString(index));
    }
    return items.get(index);
  }

  static BridgeException unknown(Request request, String kind) {
    return new BridgeException(
        request.getKindCase() == Request.KindCase.KIND_NOT_SET
            ? "unknown request"
            : "a "
                + kind
                + " cannot answer the request \""
                + request.getKindCase().name().toLowerCase(Locale.ROOT)
                + "\" here");
  }
}
