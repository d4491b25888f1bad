package dev.zloop.bridge.internal.host;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.remote.Protocol;
import dev.zloop.bus.InputException;
import dev.zloop.proto.v1.Failure;
import dev.zloop.proto.v1.Hello;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import dev.zloop.proto.v1.Resume;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** One conversation on the model's side, from its hello to its end. One thread makes every call. */
public final class Session implements AutoCloseable {
  private final Catalog catalog;
  private final Caller caller;
  private final Map<Integer, Runnable> states = new HashMap<>();
  private @Nullable HostedModel model;
  private int depth;
  private boolean over;

  public Session(Catalog catalog, Caller caller) {
    this.catalog = catalog;
    this.caller = caller;
  }

  /**
   * Gives the reply that finishes a request. Any pause on the way goes through the caller. Whatever
   * goes wrong becomes a failure reply.
   */
  public Reply answer(Request request) {
    Failure.Builder failure = Failure.newBuilder();
    try {
      return dispatch(request);
    } catch (RuntimeException | LinkageError | AssertionError | StackOverflowError e) {
      failure.setMessage(BridgeException.explain(e)).setBadInput(e instanceof InputException);
    }
    over = true;
    return Reply.newBuilder().setTime(request.getTime()).setFailure(failure).build();
  }

  /** Whether the last reply has been given. */
  public boolean isOver() {
    return over;
  }

  private Reply dispatch(Request request) {
    if (over) {
      throw new BridgeException("the conversation is over");
    }
    if (model == null) {
      if (!request.hasHello()) {
        throw new BridgeException("the first request must be a hello");
      }
      Hello hello = request.getHello();
      if (hello.getVersion() != Protocol.VERSION) {
        throw new BridgeException(Protocol.versionMismatch("the caller", hello.getVersion()));
      }
      model = catalog.find(hello.getType()).apply(this);
      Reply.Builder reply = model.greet(hello, request.getTime());
      reply.getDescriptionBuilder().setVersion(Protocol.VERSION);
      return reply.build();
    }
    if (request.hasEnd() && depth == 0) {
      close();
      return Reply.newBuilder().setTime(request.getTime()).build();
    }
    if (request.hasSave() && depth == 0) {
      return save(model, request);
    }
    if (request.hasRestore() && depth == 0) {
      return restore(request);
    }
    return model.answer(request).build();
  }

  private Reply save(HostedModel saved, Request request) {
    int number = request.getSave();
    if (number < 0 || number >= Protocol.MAX_SAVED_STATES) {
      throw new BridgeException("the numbers of states are below " + Protocol.MAX_SAVED_STATES);
    }
    Reply.Builder reply = Reply.newBuilder().setTime(request.getTime());
    states.remove(number);
    try {
      states.put(number, saved.save(number));
    } catch (InputException e) {
      reply.setRefusal(String.valueOf(e.getMessage()));
    }
    return reply.build();
  }

  private Reply restore(Request request) {
    Runnable restore = states.get(request.getRestore());
    if (restore == null) {
      throw new BridgeException(
          "there is no saved state " + Integer.toUnsignedString(request.getRestore()));
    }
    restore.run();
    return Reply.newBuilder().setTime(request.getTime()).build();
  }

  /** Sends an unfinished reply, and answers the requests nested in it until it is resumed. */
  Resume pause(Reply paused) {
    if (++depth > Protocol.MAX_NESTING) {
      throw new BridgeException("requests are nested more than " + Protocol.MAX_NESTING + " deep");
    }
    Request request = caller.exchange(paused);
    while (!request.hasResume()) {
      request = caller.exchange(dispatch(request));
    }
    depth--;
    return request.getResume();
  }

  @Override
  public void close() {
    over = true;
    states.clear();
    HostedModel closing = model;
    model = null;
    if (closing != null) {
      closing.close();
    }
  }
}
