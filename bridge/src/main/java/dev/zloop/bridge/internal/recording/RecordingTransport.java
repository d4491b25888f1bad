package dev.zloop.bridge.internal.recording;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.remote.Transport;
import dev.zloop.proto.v1.RecordEntry;
import dev.zloop.proto.v1.RecordExchange;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import java.util.function.BooleanSupplier;

/** Writes down each exchange with a model, and how its connection failed if it did. */
record RecordingTransport(Transport peer, Recorder recorder, int stream, BooleanSupplier cancelled)
    implements Transport {
  @Override
  public Reply exchange(Request request) {
    if (request.hasSave()) {
      throw recorder.cannotGoBack();
    }
    RecordExchange.Builder exchange = RecordExchange.newBuilder().setRequest(request);
    RecordEntry.Builder entry = Recorder.entry(stream, request.getTime());
    try {
      Reply reply = peer.exchange(request);
      recorder.write(entry.setExchange(exchange.setReply(reply)));
      return reply;
    } catch (BridgeException e) {
      // A wait that Ctrl-C broke off is nothing that the model did.
      if (!cancelled.getAsBoolean()) {
        exchange.setFailure(String.valueOf(e.getMessage()));
      }
      recorder.write(entry.setExchange(exchange));
      throw e;
    }
  }

  @Override
  public void check() {
    peer.check();
  }

  @Override
  public void close() {
    peer.close();
  }
}
