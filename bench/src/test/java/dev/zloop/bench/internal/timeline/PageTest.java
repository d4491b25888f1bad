package dev.zloop.bench.internal.timeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import dev.zloop.bench.internal.interrupts.InterruptMonitor;
import dev.zloop.bench.internal.interrupts.finding.Finding;
import dev.zloop.bench.internal.interrupts.report.InterruptJson;
import dev.zloop.bench.internal.output.OutputFile;
import dev.zloop.bus.Time;
import dev.zloop.ecu.Ecu;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Uses the page in a real browser. */
@EnabledIf(
    value = "dev.zloop.bench.internal.timeline.Browser#isExpected",
    disabledReason = "needs chromium on PATH")
@ExtendWith(Browser.Shared.class)
class PageTest {
  private static final long MICROSECOND = Time.micros(1);
  private static final String BOX = "view.charts[0].canvas.getBoundingClientRect()";

  private static @Nullable Browser browser;

  @TempDir Path folder;

  @BeforeAll
  static void start(Browser shared) {
    browser = shared;
  }

  @AfterEach
  void thePageHadNoErrorAndFetchedNothing() {
    assertThat(browser.complaints()).isEmpty();
    assertThat(browser.requests()).singleElement().asString().startsWith("file:");
  }

  @Test
  void wheelDragAndKeysMoveTheView() throws IOException {
    open(Runs.nesting("1ms"));
    double whole = browser.number("view.span");
    double x = Math.round(xOf(300 * MICROSECOND));
    double y = yOf("tim0ch0");
    String before = browser.text("view.charts[0].canvas.toDataURL()");

    browser.mouse("mouseWheel", x, y, Map.of("deltaX", 0, "deltaY", -300));
    browser.until("view.span < view.end");
    assertThat(browser.number("view.span")).isCloseTo(whole / 4, within(1.0));
    assertThat(xOf(300 * MICROSECOND)).as("the time under the pointer").isCloseTo(x, within(4.0));
    assertThat(browser.text("view.charts[0].canvas.toDataURL()")).isNotEqualTo(before);

    double zoomed = xOf(300 * MICROSECOND);
    browser.drag(x, y, x - 100);
    assertThat(xOf(300 * MICROSECOND)).isCloseTo(zoomed - 100, within(1.0));
    browser.press("ArrowLeft");
    assertThat(xOf(300 * MICROSECOND)).isGreaterThan(zoomed);
    browser.press("+");
    assertThat(browser.number("view.span")).isCloseTo(whole / 8, within(1.0));
    browser.click("#whole");
    assertThat(browser.text("view.charts[0].canvas.toDataURL()")).isEqualTo(before);
    for (String vector : List.of("tim0ch0", "tim0ch1", "tim0ch2")) {
      browser.press("n");
      assertThat(browser.shown("#chosen")).startsWith(vector);
    }
    browser.press("p");
    assertThat(browser.shown("#chosen")).startsWith("tim0ch1");
  }

  @Test
  void lanesShowWhoRunsAndAgreeWithTheTable() throws IOException {
    open(Runs.nesting("1ms"));

    // At 350 us the highest runs, and the others are pre-empted.
    assertThat(ink("tim0ch2", 330 * MICROSECOND)).isEqualTo(255);
    assertThat(ink("tim0ch1", 390 * MICROSECOND)).isBetween(20.0, 100.0);
    assertThat(ink("tim0ch1", 495 * MICROSECOND)).isEqualTo(255);
    assertThat(ink("tim0ch1", 550 * MICROSECOND)).isZero();

    browser.mouse("mouseMoved", xOf(350 * MICROSECOND), yOf("tim0ch1"), Map.of());
    String[] cells = browser.shown(".figures tr:nth-child(3)").split("\t");
    assertThat(browser.shown("#tip").replaceAll(" +", " "))
        .startsWith("tim0ch1 at 0xFF")
        .contains(
            "(medium) in nesting.s:",
            ", IPL 4",
            "inside main > tim0ch0\n",
            "stack 58 bytes",
            "latency " + cells[6],
            "response " + cells[7],
            "own " + cells[8],
            "total " + cells[9]);
    assertThat(browser.number("document.querySelectorAll('.bars [title^=\"1 from\"]').length"))
        .isEqualTo(3);
  }

  @Test
  void aFindingAndAFailedCheckLeadToTheirMoments() throws IOException {
    Files.writeString(folder.resolve("flag.s"), Runs.ONE_HANDLER.formatted("rti"));
    open(
        "firmware: flag.s\nstop: {for: 5ms}\nchecks: [{depth: 1}, {vector: tim0ch0, latency: 1ns}]");
    assertThat(browser.shown("#verdict")).isEqualTo("1 of 2 failed");

    browser.click(".findings button");
    // The handler has returned 16 times without clearing its flag.
    double sixteenth = browser.number("view.ecus[0].runs.ended[15]");
    assertThat(browser.number("view.from + view.span / 2")).isCloseTo(sixteenth, within(1.0));
    assertThat(browser.number("view.span")).isLessThan(100 * MICROSECOND);
    assertThat(browser.shown("#chosen"))
        .isEqualTo(browser.shown(".findings pre"))
        .contains("tim0ch0");

    browser.click(".verdicts button");
    assertThat(browser.shown("#chosen")).startsWith("failed");
    assertThat(
            browser.text(
                "view.ecus[0].runs.started.includes(view.moment) && view.from < view.moment && view.moment < view.to"))
        .isEqualTo("true");
  }

  @ParameterizedTest
  @ValueSource(ints = {500, 501})
  void thePageSaysWhenFindingsAreLeftOut(int count) {
    Ecu ecu = Ecu.of("zvc64").load(Runs.NESTING);
    KeptTimeline timeline = KeptTimeline.of(ecu.chip());
    ecu.runFor(Time.millis(1));
    for (int number = 0; number < count; number++) {
      InterruptMonitor.of(ecu.chip())
          .findings()
          .add(Finding.Kind.WARNING, "test:" + number, number, () -> "a warning");
    }
    Path page = folder.resolve("test.html");
    timeline.write(page, folder.resolve("test.pftrace"), "test", "", List.of());
    browser.open(page);

    assertThat(browser.number("document.querySelectorAll('.findings pre').length")).isEqualTo(500);
    assertThat(browser.shown("#details").contains("Only the first 500 warnings and races"))
        .isEqualTo(count > 500);
  }

  @Test
  void usersTextStaysText() throws IOException {
    String hostile = "</script><!--<script><img src=x onerror=window.hit=1>&amp;\"\\ $1 \u00e4";
    String file = "<img src=x onerror=window.hit=1>&lt;.yaml";
    browser.open(
        Runs.run(
            folder.resolve(file),
            Runs.nesting("1ms")
                + "ecus:\n  constructor:\n    checks: [{name: '"
                + hostile
                + "', depth: 1}]\n  other: {}"));

    browser.click(".verdicts button");
    assertThat(browser.shown("#chosen")).startsWith("constructor: failed: " + hostile);
    assertThat(browser.shown(".verdicts")).contains(hostile, file);
    assertThat(browser.shown("h1")).isEqualTo(file);
    assertThat(browser.text("[window.hit, document.images.length, view.charts.length]"))
        .isEqualTo(",0,2");
  }

  @Test
  void oneShortRunShowsAmongManyAndTheLimitKeepsBothEnds() {
    Path name = folder.resolve("long.html");
    long period = 10 * MICROSECOND;
    long runs = 100_000;
    InterruptMonitor monitor = InterruptMonitor.of(Ecu.of("zvc64").chip());
    int outer = monitor.names().vector("tim0ch0");
    int often = monitor.names().vector("tim0ch1");
    int once = monitor.names().vector("tim0ch2");
    try (var file = new OutputFile(name)) {
      var page = new Page(file, runs);
      Consumer<Event> events = page.addEcu("", monitor.names());
      events.accept(new Event.Enter(0, outer, 1, 0, 0, 0, 0));
      for (long time = period; time <= runs * period; time += period) {
        events.accept(
            new Event.Enter(time, time == Time.millis(333) ? once : often, 2, time, time, 0, 0));
        events.accept(new Event.Leave(time + Time.nanos(20), Event.Outcome.COMPLETED, 0));
      }
      events.accept(new Event.End((runs + 1) * period));
      page.finish("long", Map.of("explanation", "", "interrupts", InterruptJson.of(monitor)), null);
      assertThat(page.warning().orElseThrow()).contains("leaves out 500.000 ms to 900.0");
      file.commit();
    }
    browser.open(name);

    assertThat(browser.shown("#gaps")).contains("leaves out 500.000 ms to 900.0");
    assertThat(ink("tim0ch2", Time.millis(333))).isEqualTo(255);
    assertThat(ink("tim0ch2", Time.millis(337))).isZero();
    assertThat(ink("tim0ch1", Time.millis(950))).isPositive();
    browser.press("p");
    assertThat(browser.shown("#chosen")).contains("main > tim0ch0", "request   1.000000000 s");
  }

  @Test
  void aCheckpointRewindsTheTimelineOfATest() {
    Ecu ecu = Ecu.of("zvc64").load(Runs.NESTING);
    KeptTimeline timeline = KeptTimeline.of(ecu.chip());
    Ecu.Checkpoint checkpoint = ecu.runFor(Time.micros(150)).checkpoint();
    ecu.runFor(Time.millis(1));
    checkpoint.restore();
    ecu.runFor(Time.micros(100));
    timeline.write(
        folder.resolve("test.html"), folder.resolve("test.pftrace"), "test", "why", List.of());
    browser.open(folder.resolve("test.html"));

    assertThat(browser.shown("#ending")).isEqualTo("why");
    assertThat(
            browser.text("view.ecus[0].order.map(lane => lane.name + ' ' + lane.waiting.length)"))
        .isEqualTo("tim0ch1 1,tim0ch0 1");
  }

  private void open(String keys) throws IOException {
    browser.open(Runs.run(folder.resolve("bench.yaml"), keys));
  }

  private static double xOf(long time) {
    return browser.number(BOX + ".x + view.charts[0].x(" + time + ")");
  }

  /** Near the foot of the lane's bar, below any label. */
  private static double yOf(String lane) {
    return browser.number(
        BOX + ".y + view.charts[0].rows.find(row => row.name === '" + lane + "').top + 37");
  }

  /** The opacity of that pixel, from 0 to 255. */
  private static double ink(String lane, long time) {
    return browser.number(
        "view.charts[0].pen.getImageData(Math.floor(%s - %s.x), Math.round(%s - %2$s.y), 1, 1).data[3]"
            .formatted(xOf(time), BOX, yOf(lane)));
  }
}
