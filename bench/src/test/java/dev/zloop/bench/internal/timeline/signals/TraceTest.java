package dev.zloop.bench.internal.timeline.signals;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.protobuf.CodedInputStream;
import dev.zloop.bench.internal.output.Varints;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.TreeMap;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class TraceTest {
  private record Point(long time, boolean thinned, double value) {}

  private static final int CAPACITY = 512;

  private final Trace trace = new Trace(CAPACITY, full -> {});

  @ParameterizedTest
  @ValueSource(ints = {1, 2, 3, 4})
  void whatIsKeptIsTrueAndBoundsWhatIsDropped(int seed) throws IOException {
    var random = new Random(seed);
    NavigableMap<Long, Double> all = new TreeMap<>();
    List<Point> follower = new ArrayList<>();
    long known = 0;
    long time = 0;
    for (int i = 0; i < 20_000; i++) {
      // Bursts and long pauses, and values that never repeat.
      time += 1 + random.nextLong(random.nextInt(300) == 0 ? 1L << 30 : 1L << 4 * seed);
      double value = random.nextInt(2000) * 20_000.0 + i;
      trace.add(time, value);
      all.put(time, value);
      if (random.nextInt(100 * seed) == 0 || i == 19_999) {
        List<Point> news = read(trace, known);
        follower.removeIf(point -> point.time() >= news.get(0).time());
        follower.addAll(news);
        known = time;
      }
    }
    List<Point> kept = read(trace, 0);
    assertThat(kept).hasSizeBetween(CAPACITY / 3, CAPACITY);
    assertThat(kept.subList(kept.size() - CAPACITY / 4, kept.size())).noneMatch(Point::thinned);
    requireFaithful(kept, all);
    requireFaithful(follower, all);
  }

  private static void requireFaithful(List<Point> points, NavigableMap<Long, Double> all) {
    long expected = all.firstKey();
    for (int first = 0, last; first < points.size(); first = last + 1) {
      last = first;
      while (points.get(last).thinned()) {
        last++;
      }
      List<Point> stretch = points.subList(first, last + 1);
      DoubleSummaryStatistics kept = stretch.stream().mapToDouble(Point::value).summaryStatistics();
      DoubleSummaryStatistics real =
          all.subMap(expected, true, points.get(last).time(), true).values().stream()
              .mapToDouble(value -> value)
              .summaryStatistics();
      assertThat(points.get(first).time()).as("no change is dropped unmarked").isEqualTo(expected);
      assertThat(stretch).allMatch(point -> all.get(point.time()) == point.value());
      assertThat(List.of(kept.getMin(), kept.getMax()))
          .containsExactly(real.getMin(), real.getMax());
      Long next = all.higherKey(points.get(last).time());
      expected = next == null ? -1 : next;
    }
    assertThat(expected).as("the last change is there").isEqualTo(-1);
  }

  @Test
  void ofSeveralValuesAtOneTimeTheLastCounts() throws IOException {
    trace.add(0, 1);
    trace.add(5, 7);
    trace.add(5, 0.25);
    trace.add(9, 0.25);
    trace.add(12, Double.NaN);
    assertThat(read(trace, 0))
        .containsExactly(
            new Point(0, false, 1), new Point(5, false, 0.25), new Point(12, false, Double.NaN));
  }

  @Test
  void aCounterOf32BitsStaysExact() throws IOException {
    trace.add(0, 0xFFFF_FFFEL);
    trace.add(1, 0xFFFF_FFFFL);
    assertThat(read(trace, 0)).extracting(Point::value).containsExactly(4294967294.0, 4294967295.0);
  }

  @Test
  void aSavedPageGetsEveryChangeUpToItsLimitAndThenThePeaks() throws IOException {
    NavigableMap<Long, Point> page = new TreeMap<>();
    var bytes = new ByteArrayOutputStream();
    var archive = new Archive(bytes::writeBytes);
    var busy = new Trace(CAPACITY, full -> archive.save(7, full));
    int peak = Archive.MAX_OF_A_SIGNAL + 10_000;
    for (int time = 0; time < 2 * peak; time++) {
      busy.add(time, time == peak ? 9 : time % 2);
    }
    archive.saveRest(7, busy);
    archive.flush();
    for (var in = CodedInputStream.newInstance(bytes.toByteArray()); !in.isAtEnd(); ) {
      assertThat(in.readSInt32()).isEqualTo(7);
      List<Point> points = read(in);
      page.tailMap(points.get(0).time()).clear();
      points.forEach(point -> page.put(point.time(), point));
    }
    assertThat(page.headMap(490_000L).size()).isEqualTo(490_000);
    assertThat(page.size()).isLessThan(Archive.MAX_OF_A_SIGNAL + 2 * CAPACITY);
    assertThat(page.get((long) peak)).isEqualTo(new Point(peak, true, 9));
    assertThat(page.lastKey()).isEqualTo(2L * peak - 1);
  }

  private static List<Point> read(Trace trace, long since) throws IOException {
    var out = new Varints();
    trace.write(since, out);
    return read(CodedInputStream.newInstance(out.take()));
  }

  private static List<Point> read(CodedInputStream in) throws IOException {
    int count = in.readInt32();
    boolean whole = in.readBool();
    List<Point> points = new ArrayList<>();
    for (long time = 0, code = 0; points.size() < count; ) {
      time += in.readInt64();
      boolean thinned = in.readBool();
      code += in.readSInt64();
      points.add(
          new Point(time, thinned, whole ? (double) code : Float.intBitsToFloat((int) code)));
    }
    return points;
  }
}
