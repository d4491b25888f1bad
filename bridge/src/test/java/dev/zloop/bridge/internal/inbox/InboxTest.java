package dev.zloop.bridge.internal.inbox;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.zloop.bridge.internal.BridgeException;
import dev.zloop.bridge.internal.inbox.Inbox.Pull;
import dev.zloop.bridge.internal.inbox.Inbox.Timing;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(30)
class InboxTest implements Inbox.Recipient {
  private static final Duration LONG = Duration.ofDays(1);

  private long now;
  private boolean room = true;
  private final Inbox inbox = new Inbox(() -> now);
  private final List<String> taken = new ArrayList<>();

  @Override
  public boolean hasRoom() {
    return room;
  }

  @Override
  public void accept(Inbox.Entry entry) {
    taken.add(entry.channel() + "@" + entry.time() + "=" + entry.payload()[0]);
  }

  private static void soon(Runnable action) {
    CompletableFuture.delayedExecutor(50, TimeUnit.MILLISECONDS).execute(action);
  }

  @Test
  void entriesAreStampedWhenTakenAndShownToObservers() {
    var observed = new ArrayList<Long>();
    inbox.observe(entry -> observed.add(entry.time()));
    var live = inbox.open("a", Timing.LIVE, this);
    var scripted = inbox.open("b", Timing.ON_DEMAND, this);
    scripted.offer(new byte[] {3}, LONG);
    live.offer(new byte[] {1}, LONG);
    live.offer(new byte[] {2}, LONG);
    now = 70;
    assertThat(inbox.drain()).isTrue();
    assertThat(inbox.drain()).isFalse();
    now = 90;
    assertThat(scripted.pull(LONG)).isEqualTo(Pull.DELIVERED);
    assertThat(taken).containsExactly("a@70=1", "a@70=2", "b@90=3");
    assertThat(observed).containsExactly(70L, 70L, 90L);
  }

  @Test
  void aFullChannelHoldsBackItsProducerAndNoOther() {
    var full = inbox.open("a", Timing.LIVE, this);
    var other = inbox.open("b", Timing.LIVE, this);
    room = false;
    assertThat(full.offer(new byte[Inbox.CHANNEL_LIMIT], LONG)).isTrue();
    assertThat(full.offer(new byte[1], Duration.ZERO)).isFalse();
    assertThat(other.offer(new byte[1], Duration.ZERO)).isTrue();
    assertThat(inbox.await(Duration.ZERO)).isFalse();
    assertThat(inbox.drain()).isFalse();
    var blocked = CompletableFuture.supplyAsync(() -> full.offer(new byte[1], LONG));
    room = true;
    inbox.drain();
    assertThat(blocked.join()).isTrue();
  }

  @Test
  void awaitEndsAtAnArrivalAFailureOrTheLastClose() {
    var channel = inbox.open("a", Timing.LIVE, this);
    soon(() -> channel.offer(new byte[1], LONG));
    assertThat(inbox.await(LONG)).isTrue();
    inbox.drain();
    inbox.beforeWaiting(channel::close);
    assertThat(inbox.await(LONG)).isFalse();
    assertThat(inbox.canDeliver()).isFalse();
    soon(() -> inbox.fail(new BridgeException("unplugged")));
    assertThat(inbox.await(LONG)).isTrue();
    assertThatThrownBy(inbox::drain).isInstanceOf(BridgeException.class).hasMessage("unplugged");
    inbox.throwUnreportedFailure();
  }

  @Test
  void aClosedChannelCanDeliverUntilItIsEmpty() {
    inbox.open("script", Timing.ON_DEMAND, this);
    assertThat(inbox.canDeliver()).isFalse();
    var channel = inbox.open("a", Timing.LIVE, this);
    channel.offer(new byte[1], LONG);
    channel.close();
    assertThat(inbox.canDeliver()).isTrue();
    inbox.drain();
    assertThat(inbox.canDeliver()).isFalse();
  }

  @Test
  void cancelReleasesEveryWait() {
    var full = inbox.open("a", Timing.ON_DEMAND, this);
    var empty = inbox.open("b", Timing.ON_DEMAND, this);
    full.offer(new byte[Inbox.CHANNEL_LIMIT], LONG);
    var blocked =
        CompletableFuture.supplyAsync(
            () -> full.offer(new byte[1], LONG), r -> new Thread(r).start());
    soon(inbox::cancel);
    assertThat(empty.pull(LONG)).isEqualTo(Pull.ENDED);
    assertThat(inbox.await(LONG)).isFalse();
    assertThat(blocked.join()).isFalse();
  }

  /** A wait takes an interrupt for a cancellation, which shows whether there was one. */
  private boolean waitsForASignalAfter(BridgeException failure) {
    Thread.currentThread().interrupt();
    try {
      return inbox.awaitSignal(failure);
    } finally {
      Thread.interrupted();
    }
  }

  @Test
  void ctrlCIsAwaitedOnceForAFailureAndNeverForATimeout() {
    var lost = new BridgeException("lost");
    assertThat(inbox.awaitSignal(lost)).isFalse();
    assertThat(waitsForASignalAfter(new BridgeException("model M: lost", lost))).isFalse();
    var silence = BridgeException.silence("silent");
    assertThat(waitsForASignalAfter(new BridgeException("model M: silent", silence))).isFalse();
    assertThat(waitsForASignalAfter(new BridgeException("another"))).isTrue();
  }
}
