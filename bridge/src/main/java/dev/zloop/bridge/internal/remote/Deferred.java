package dev.zloop.bridge.internal.remote;

import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Opens a transport at its first exchange, so that a failure to open it names the model too. */
public final class Deferred implements Transport {
  private final Supplier<Transport> opener;
  private @Nullable Transport opened;

  public Deferred(Supplier<Transport> opener) {
    this.opener = opener;
  }

  @Override
  public Reply exchange(Request request) {
    if (opened == null) {
      opened = opener.get();
    }
    return opened.exchange(request);
  }

  @Override
  public void check() {
    if (opened != null) {
      opened.check();
    }
  }

  @Override
  public void close() {
    if (opened != null) {
      opened.close();
    }
  }
}
