package dev.zloop.bench.internal.timeline;

import dev.zloop.bench.internal.interrupts.measure.Names;
import dev.zloop.bench.internal.output.Json;
import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bench.internal.timeline.signals.Signals;
import dev.zloop.bus.Time;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.zip.Deflater;
import java.util.zip.DeflaterOutputStream;
import org.jspecify.annotations.Nullable;

/** The HTML page. Its events are written as they come; the report and the code follow them. */
final class Page {
  /** A browser holds about this many with ease. An interrupt takes four to seven. */
  static final long MAX_EVENTS = 10_000_000;

  /** Past the limit, each ECU still shows this many of its last events. */
  static final int LAST_EVENTS = 20_000;

  private final OutputFile file;
  private final long maxEvents;
  private final List<Feed> feeds = new ArrayList<>();
  private long events;

  Page(OutputFile file, long maxEvents) {
    this.file = file;
    this.maxEvents = maxEvents;
    file.write(Html.opening(false));
  }

  /** Returns the reader of that ECU's events. A lone ECU has the empty name. */
  Consumer<Event> addEcu(String name, Names names) {
    var feed = new Feed(new PageEvents(blocks("data-ecu=\"" + feeds.size() + "\""), name, names));
    feeds.add(feed);
    return feed;
  }

  /** Returns what takes the changes of signals. */
  Consumer<byte[]> signalBlocks() {
    return blocks("data-signals");
  }

  private Consumer<byte[]> blocks(String attribute) {
    String tag = "<script type=\"text/plain\" " + attribute + ">";
    return block -> file.write(tag + pack(block) + "</script>\n");
  }

  private static String pack(byte[] block) {
    var packed = new ByteArrayOutputStream();
    var deflater = new Deflater(Deflater.BEST_SPEED);
    try (var stream = new DeflaterOutputStream(packed, deflater)) {
      stream.write(block);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    } finally {
      deflater.end();
    }
    return Base64.getEncoder().encodeToString(packed.toByteArray());
  }

  /** {@code report} has the form of the JSON report. */
  void finish(String title, Map<String, Object> report, @Nullable Signals signals) {
    List<Map<String, Object>> ecus = feeds.stream().map(Feed::finish).toList();
    Map<String, Object> run = new TreeMap<>(Map.of("title", title, "report", report, "ecus", ecus));
    if (signals != null) {
      run.put("signals", signals.rest());
    }
    // Only a "<" can end a script element, or start a comment in it.
    file.write("<script type=\"application/json\" id=\"run\">");
    file.write(Json.of(run).replace("<", "\\u003c"));
    file.write("</script>\n" + Html.ending(false));
  }

  /** What to tell the user if the timeline is not whole. */
  Optional<String> warning() {
    return feeds.stream()
        .filter(feed -> feed.isCut)
        .findFirst()
        .map(
            feed ->
                "warning: the page holds %s events, so its timeline leaves out %s to %s; its figures cover the whole run"
                    .formatted(
                        maxEvents, Time.format(feed.writtenTo), Time.format(feed.tail.start())));
  }

  /** Past the limit it keeps a tail, so that the end of a run is on the page however long it is. */
  private final class Feed implements Consumer<Event> {
    private final PageEvents encoder;
    private final Tail tail = new Tail(0);
    private long writtenTo;
    private boolean isCut;

    Feed(PageEvents encoder) {
      this.encoder = encoder;
    }

    @Override
    public void accept(Event event) {
      // An entry carries the time of its request.
      if (event instanceof Event.Request) {
        return;
      }
      if (events < maxEvents) {
        events++;
        writtenTo = Math.max(writtenTo, event.time());
        encoder.accept(event);
        tail.add(event);
      } else {
        tail.grow(LAST_EVENTS);
        isCut |= tail.add(event);
      }
    }

    Map<String, Object> finish() {
      if (isCut) {
        tail.replayAfterGap(writtenTo, encoder);
      } else {
        tail.replay(encoder);
      }
      encoder.flush();
      return encoder.names();
    }
  }
}
