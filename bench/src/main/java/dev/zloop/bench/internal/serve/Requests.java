package dev.zloop.bench.internal.serve;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bus.InputException;
import io.grpc.Status;
import io.grpc.StatusRuntimeException;
import io.grpc.stub.ServerCallStreamObserver;
import io.grpc.stub.StreamObserver;
import java.util.concurrent.ArrayBlockingQueue;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Hands calls from gRPC's threads to the simulation's, one at a time and in order of arrival. */
final class Requests {
  private static final int MAX_WAITING = 64;
  private static final long IDLE_MILLIS = 20;

  private record Call(ServerCallStreamObserver<?> caller, Runnable work) {}

  private final BlockingQueue<Call> waiting = new ArrayBlockingQueue<>(MAX_WAITING);
  private boolean closed;

  /** Queues work that gives one reply. */
  <R> void answer(StreamObserver<R> caller, Supplier<R> work) {
    submit(
        caller,
        () -> {
          caller.onNext(work.get());
          caller.onCompleted();
        });
  }

  /** Queues work that replies by itself. If it throws, the caller gets a status instead. */
  synchronized void submit(StreamObserver<?> observer, Runnable work) {
    var caller = (ServerCallStreamObserver<?>) observer;
    // With a handler in place, a reply to a caller that has gone is dropped and does not throw.
    caller.setOnCancelHandler(() -> {});
    if (closed) {
      refuseAsClosed(caller);
    } else if (!waiting.offer(new Call(caller, work))) {
      caller.onError(
          error(Status.RESOURCE_EXHAUSTED, MAX_WAITING + " calls are already waiting their turn"));
    }
  }

  /** Refuses a call out of turn. A long list takes many times its size in memory while it waits. */
  static void refuse(StreamObserver<?> caller, String message) {
    caller.onError(error(Status.INVALID_ARGUMENT, message));
  }

  /**
   * Does the next call, if one comes soon.
   *
   * @throws BridgeException once the caller has been told of it
   */
  void serveNext() throws InterruptedException {
    Call call = waiting.poll(IDLE_MILLIS, TimeUnit.MILLISECONDS);
    if (call == null || call.caller().isCancelled()) {
      return;
    }
    try {
      call.work().run();
    } catch (InputException e) {
      call.caller().onError(error(Status.INVALID_ARGUMENT, e.getMessage()));
    } catch (StatusRuntimeException e) {
      call.caller().onError(e);
    } catch (RuntimeException e) {
      Status status = e instanceof BridgeException ? Status.ABORTED : Status.INTERNAL;
      call.caller().onError(error(status, e.getMessage()));
      throw e;
    }
  }

  /** Turns away the calls that are waiting, and all later ones. */
  synchronized void close() {
    closed = true;
    waiting.forEach(call -> refuseAsClosed(call.caller()));
    waiting.clear();
  }

  private static void refuseAsClosed(StreamObserver<?> caller) {
    caller.onError(error(Status.UNAVAILABLE, "the server is shutting down"));
  }

  /** The text is cut to fit in a header, since it may quote a long request. */
  static StatusRuntimeException error(Status status, @Nullable String message) {
    String text = String.valueOf(message);
    int longest = 600;
    return status
        .withDescription(text.length() > longest ? text.substring(0, longest) + "..." : text)
        .asRuntimeException();
  }
}
