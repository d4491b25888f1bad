package dev.zloop.bench.internal.sweep;

import dev.zloop.bench.internal.Cancellation;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.function.IntConsumer;
import org.jspecify.annotations.Nullable;

/** Threads that all stop soon after Ctrl-C, or after one of them has failed. */
public final class Workers implements AutoCloseable {
  private static final long PROGRESS_MILLIS = 250;

  private final int count;
  private final Cancellation cancellation;
  private final ExecutorService pool;
  private final AtomicBoolean stopping = new AtomicBoolean();

  public Workers(int count, Cancellation cancellation) {
    this.count = count;
    this.cancellation = cancellation;
    pool = Executors.newFixedThreadPool(count);
    cancellation.onRequest(this::stop);
  }

  public boolean isStopping() {
    return stopping.get();
  }

  public void stop() {
    stopping.set(true);
  }

  /** Gives each thread its number, waits for them all, and then throws the first failure. */
  public void run(IntConsumer work, Runnable showProgress) {
    List<Future<?>> tasks = new ArrayList<>();
    for (int i = 0; i < count; i++) {
      int number = i;
      tasks.add(pool.submit(() -> perform(work, number)));
    }
    Throwable failure = null;
    for (Future<?> task : tasks) {
      Throwable thrown = await(task, showProgress);
      failure = failure == null ? thrown : failure;
    }
    if (failure instanceof Error error) {
      throw error;
    }
    if (failure instanceof RuntimeException exception
        && !(exception instanceof MissedWindow && cancellation.isRequested())) {
      throw exception;
    }
  }

  private void perform(IntConsumer work, int number) {
    boolean completed = false;
    try {
      work.accept(number);
      completed = true;
    } finally {
      stopping.compareAndSet(false, !completed);
    }
  }

  private @Nullable Throwable await(Future<?> task, Runnable showProgress) {
    while (true) {
      try {
        task.get(PROGRESS_MILLIS, TimeUnit.MILLISECONDS);
        return null;
      } catch (TimeoutException e) {
        showProgress.run();
      } catch (InterruptedException e) {
        cancellation.request();
      } catch (ExecutionException e) {
        return e.getCause();
      }
    }
  }

  @Override
  public void close() {
    pool.shutdown();
  }
}
