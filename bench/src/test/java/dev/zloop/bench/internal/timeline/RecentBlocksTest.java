package dev.zloop.bench.internal.timeline;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.ecu.Ecu;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class RecentBlocksTest {
  private final Names names = new Names(Ecu.of("zvc64").chip());
  private final RecentBlocks recent = new RecentBlocks("", names);

  @Test
  void aReaderThatFellBehindGetsAGapAndWhatIsActiveAfterIt() {
    var handler = new Event.Enter(5, names.vector("tim0ch0"), 1, 4, 6, 0, 0);
    recent.accept(handler);
    assertThat(recent.since(0, 0)).containsExactly(encode(handler));

    // A block for each event, as when another page keeps asking, until the first are gone.
    int events = 10_000;
    for (int time = 10; time < 10 + events; time++) {
      recent.accept(new Event.Reset(time));
      assertThat(recent.since(recent.count(), time)).containsExactly(encode(new Event.Reset(time)));
    }

    List<byte[]> news = recent.since(1, 7);
    int firstKept = 10 + events - (news.size() - 1);
    assertThat(firstKept).isGreaterThan(10);
    assertThat(news.get(0)).isEqualTo(encode(new Event.Gap(7, firstKept - 1), handler));
    assertThat(news.get(1)).isEqualTo(encode(new Event.Reset(firstKept)));
  }

  private byte[] encode(Event... events) {
    List<byte[]> blocks = new ArrayList<>();
    var encoder = new PageEvents(blocks::add, "", names);
    List.of(events).forEach(encoder);
    encoder.flush();
    return blocks.get(0);
  }
}
