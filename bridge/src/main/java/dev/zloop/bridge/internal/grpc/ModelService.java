package dev.zloop.bridge.internal.grpc;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.host.Caller;
import dev.zloop.bridge.internal.host.Catalog;
import dev.zloop.bridge.internal.host.Session;
import dev.zloop.proto.v1.ModelGrpc;
import dev.zloop.proto.v1.Reply;
import dev.zloop.proto.v1.Request;
import io.grpc.Status;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.Semaphore;
import org.jspecify.annotations.Nullable;

/** Gives each stream a session, on the thread of its connection. */
final class ModelService extends ModelGrpc.ModelImplBase {
  private static final int MAX_STREAMS = 256;

  private final Catalog catalog;
  private final Semaphore room = new Semaphore(MAX_STREAMS);

  ModelService(Catalog catalog) {
    this.catalog = catalog;
  }

  @Override
  public StreamObserver<Request> converse(StreamObserver<Reply> replies) {
    if (!room.tryAcquire()) {
      replies.onError(
          Status.ABORTED
              .withDescription("the host already serves " + MAX_STREAMS + " models")
              .asRuntimeException());
      return new Refused();
    }
    return new Call((ServerCallStreamObserver<Reply>) replies);
  }

  private static final class Refused implements StreamObserver<Request> {
    @Override
    public void onNext(Request request) {}

    @Override
    public void onError(Throwable cause) {}

    @Override
    public void onCompleted() {}
  }

  private final class Call implements StreamObserver<Request>, Caller {
    private final ConnectionThreads.Connection thread =
        (ConnectionThreads.Connection) Thread.currentThread();
    private final ServerCallStreamObserver<Reply> replies;
    private final Session session = new Session(catalog, this);
    private final Runnable serve = this::serve;
    private @Nullable Request waiting;
    private boolean mayAsk;
    private boolean busy;
    private boolean callerGone;
    private boolean closed;

    Call(ServerCallStreamObserver<Reply> replies) {
      this.replies = replies;
      // With a handler, a reply to a caller that has gone is dropped instead of throwing.
      replies.setOnCancelHandler(this::onCompleted);
      replies.setOnReadyHandler(this::askIfReady);
      replies.disableAutoRequest();
      replies.request(1);
    }

    @Override
    public void onNext(Request request) {
      waiting = request;
      thread.later(serve);
    }

    @Override
    public void onError(Throwable cause) {
      onCompleted();
    }

    @Override
    public void onCompleted() {
      callerGone = true;
      thread.later(serve);
    }

    private void serve() {
      if (busy || closed) {
        return;
      }
      if (waiting != null) {
        busy = true;
        send(session.answer(take()));
        busy = false;
      }
      if (session.isOver() || (callerGone && waiting == null)) {
        closed = true;
        room.release();
        if (thread.isConnected()) {
          replies.onCompleted();
        }
        session.close();
      }
    }

    @Override
    public Request exchange(Reply reply) {
      send(reply);
      thread.workUntil(() -> waiting != null || callerGone);
      return take();
    }

    private void send(Reply reply) {
      if (thread.isConnected()) {
        replies.onNext(reply);
        mayAsk = true;
        askIfReady();
      } else {
        callerGone = true;
      }
    }

    /** gRPC buffers replies without limit, so a caller that does not read them has to wait. */
    private void askIfReady() {
      if (mayAsk && replies.isReady()) {
        mayAsk = false;
        replies.request(1);
      }
    }

    private Request take() {
      Request request = waiting;
      if (request == null) {
        throw new BridgeException("the caller has gone");
      }
      waiting = null;
      return request;
    }
  }
}
