package dev.zloop.bench.internal.timeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Reads signals and traffic off a saved page, in a real browser. */
@EnabledIf(
    value = "dev.zloop.bench.internal.timeline.Browser#isExpected",
    disabledReason = "needs chromium on PATH")
@ExtendWith(Browser.Shared.class)
class SignalsPageTest {
  private static final Path EXAMPLES = Path.of("../examples").toAbsolutePath();
  private static final String IDLE = "reset: ld s, #0x1400\n1: wai\nbra 1b\n";

  private final Browser browser;

  @TempDir Path folder;

  SignalsPageTest(Browser browser) {
    this.browser = browser;
  }

  @AfterEach
  void thePageHadNoErrorAndFetchedNothing() {
    assertThat(browser.complaints()).isEmpty();
    assertThat(browser.requests()).singleElement().asString().startsWith("file:");
  }

  @Test
  void signalsHaveTheirUnitsCursorsAndBandsAndAFailureItsMoment() throws IOException {
    write("in.csv", "time_ms,ADC0.AN0\n0,0.1\n250,0.4\n450,0.2\n");
    open(
        """
        firmware: '%s'
        stop: {for: 700ms}
        inputs: in.csv
        expect:
          - {name: it stays cool, signal: ADC0.AN0, min: 0, max: 0.3, from: 100ms, to: 600ms}
          - {signal: PP0, equals: 1, from: 310ms, to: 490ms}
        """
            .formatted(EXAMPLES.resolve("serial-sensor/fan.s")),
        "show: [{variable: result, size: 2, scale: 0.001220703125, unit: V}]");

    assertThat(browser.shown("#signals h2")).isEqualTo("Signals");
    // 0.4 V is 328 of 4096 counts of 5 V.
    assertThat(valuesAt(Time.millis(400)))
        .containsExactly("result 0.400391 V", "ADC0.AN0 0.4 V", "PP0 1");
    assertThat(valuesAt(Time.millis(280))).contains("ADC0.AN0 0.4 V", "PP0 0");
    assertThat(browser.shown("#traffic")).contains("SCI0.tx", "fan on\\r\\n", "fan off\\r\\n");

    assertThat(colourAt("ADC0.AN0", Time.millis(530), 0.05)).isEqualTo("red");
    assertThat(colourAt("ADC0.AN0", Time.millis(650), 0.05)).isEqualTo("none");
    assertThat(colourAt("ADC0.AN0", Time.millis(530), 0.35)).isEqualTo("none");
    assertThat(colourAt("PP0", Time.millis(430), 1.2)).isEqualTo("green");

    browser.drag(xOf(Time.millis(200)), yOfPlots(), xOf(Time.millis(550)), true);
    assertThat(browser.shown("#chosen"))
        .contains("ADC0.AN0  0.1 V to 0.2 V, change 0.1, min 0.1, max 0.4");
    assertThat(browser.number("view.ruler[1] - view.ruler[0]")).isCloseTo(350e9, within(2e9));

    double axis = browser.number("view.axis.canvas.getBoundingClientRect().y") + 24;
    browser.drag(xOf(Time.millis(250)), axis, xOf(Time.millis(250)));
    assertThat(browser.shown("#chosen")).startsWith("failed: it stays cool").contains("0.4 V");
    assertThat(browser.number("view.from + view.span / 2")).isCloseTo(250e9, within(1.0));

    browser.click(".names button");
    assertThat(browser.shown("#plots")).doesNotContain("result");
    browser.click("#more-signals summary");
    browser.click("#more-signals button");
    assertThat(browser.shown("#plots")).contains("result");
  }

  @Test
  void aPageHasMoreChangesThanMemoryHeldAndThinningThemKeepsOneShortPeak() throws IOException {
    var table = new StringBuilder("time_us,ADC0.AN0\n");
    for (int row = 0; row < 40_000; row++) {
      table.append(row).append(',').append(row == 12_345 ? 5 : 1 + row % 2).append('\n');
    }
    write("in.csv", table.toString());
    write("idle.s", IDLE);
    open("firmware: idle.s\nstop: {for: 40ms}\ninputs: in.csv", "");

    assertThat(browser.number("view.signals.shown[0].length")).isEqualTo(40_000);
    assertThat(browser.text("view.signals.shown[0].textAt(3002.5e6)")).isEqualTo("1 V");

    browser.text("[view.signals.shown[0].thin(100), view.draw()]");
    assertThat(browser.number("view.signals.shown[0].length")).isLessThan(20_500);
    assertThat(browser.text("view.signals.shown[0].textAt(12345e6)")).isEqualTo("5 V");
    assertThat(colourAt("ADC0.AN0", Time.micros(12_345), 4)).isEqualTo("blue");
    assertThat(colourAt("ADC0.AN0", Time.micros(13_000), 4.5)).isEqualTo("none");
    assertThat(browser.text("view.signals.shown[0].textAt(3002.5e6)")).isEqualTo("1\u20262 V");
    assertThat(browser.text("view.signals.shown[0].textAt(39001.5e6)")).isEqualTo("2 V");
    assertThat(browser.shown("#thinned")).contains("only the lowest and the highest value");
  }

  @Test
  void sleepIsNotMainAndASampledVariableDoesNotKeepARunAwake() throws IOException {
    write("idle.s", IDLE);
    open("firmware: idle.s", "show: [{variable: 0x1000, size: 1}]");
    assertThat(browser.shown("#ending")).contains("WAI");
    double slept = browser.number("view.ecus[0].sleep.summarize(0, 1).total");
    double awake = browser.number("view.ecus[0].main.running.summarize(0, 1).total");
    assertThat(awake).isPositive().isLessThan(Time.micros(200));
    assertThat(slept + awake).isEqualTo(browser.number("view.end"));
  }

  @Test
  void linFramesShowWithTheirErrorsAndStopIsToldFromWait() throws IOException {
    Path example = EXAMPLES.resolve("lin-node");
    write(
        "bench.yaml",
        Files.readString(example.resolve("bench.yaml"))
                .replace("[node.s]", "'" + example.resolve("node.s") + "'")
            + "outputs: {html: run.html}");
    browser.open(Runs.run(folder.resolve("bench.yaml")));
    assertThat(browser.shown("#traffic")).contains("0x10 ok (2B)", "0x11 ok (2B 01)", "wake-up");
    assertThat(browser.shown("#traffic .error")).startsWith("0x10 bad-checksum");
    assertThat(
            browser.text(
                "view.charts[0].describe(80e9, view.charts[0].rows.find(row => row.kind === 'sleep').top).text"))
        .startsWith("asleep in STOP");
  }

  @Test
  void canFramesAndTheirSignalsShowForEachEcuAndUsersTextStaysText() throws IOException {
    String hostile = "</script><img src=x onerror=window.hit=1>";
    write(
        "body.dbc",
        """
        BU_: Left
        BO_ 256 Status: 2 Left
         SG_ Count : 0|8@1+ (0.5,10) [0|0] "%s" Left
         SG_ Mark : 8|8@1+ (1,0) [0|0] "" Left
        VAL_ 256 Mark 165 "%1$s";
        """
            .formatted(hostile));
    open(
        """
        firmware: '%s'
        stop: {for: 35ms}
        can: {dbc: body.dbc}
        ecus:
          left: {define: {ID: 0x100}}
          right: {define: {ID: 0x200}, expect: [{signal: Status.Mark, equals: 165, from: 15ms}]}
        """
            .formatted(EXAMPLES.resolve("can-network/node.s")),
        "show: [{variable: right.received, size: 2}]");

    // Each node sends two frames every 10 ms, with a count from 0 in the first byte.
    assertThat(browser.shown("#traffic"))
        .contains("12 in the stretch", "100#02A5 Status from left");
    assertThat(valuesAt(Time.millis(25)))
        .contains(
            "right.received 4",
            "left.Status.Count 10.5 " + hostile,
            "right.Status.Mark " + hostile);
    assertThat(valuesAt(Time.millis(5)))
        .as("before the first frame")
        .contains("right.Status.Mark \u2013");
    assertThat(
            browser.text(
                "view.signals.shown.flatMap(each => each.bands).map(band => view.signals.resultOf(band).status)"))
        .isEqualTo("passed");
    assertThat(browser.text("[window.hit, document.images.length]")).isEqualTo(",0");
  }

  @Test
  void aLongStreamKeepsBothEndsAndAMisspeltNameIsRefused() throws IOException {
    write(
        "talk.s",
        """
        reset:  mov.w #16, SCI0BD
                mov.b #mSCI0CR2_TE, SCI0CR2
                ld d6, #45000
        1:      brclr.b SCI0SR1, #7, 1b
                mov.b #0x41, SCI0DRL
                dbne d6, 1b
        2:      bra 2b
        """);
    String keys = "firmware: talk.s\nstop: {for: 1300ms}";
    open(keys, "");
    assertThat(
            browser.text(
                "view.signals.traffic.rows.map(({line}) => [line.items.length, line.gaps.map(gap => gap.count)])"))
        .isEqualTo("40000,5000");

    assertThatThrownBy(() -> open(keys, "show: [PP0, SCI0.tz]"))
        .isInstanceOf(InputException.class)
        .hasMessageContaining("bench.yaml:3: SCI0 has no port \"tz\"");
  }

  private void write(String name, String text) throws IOException {
    Files.writeString(folder.resolve(name), text);
  }

  private void open(String keys, String outputs) throws IOException {
    write(
        "bench.yaml",
        "version: 1\npart: zvc64\noutputs: {html: run.html, " + outputs + "}\n" + keys);
    browser.open(Runs.run(folder.resolve("bench.yaml")));
  }

  private double xOf(long time) {
    return browser.number("view.axis.canvas.getBoundingClientRect().x + view.axis.x(" + time + ")");
  }

  private double yOfPlots() {
    return browser.number("byId('plots').getBoundingClientRect().y") + 10;
  }

  /** The names and values beside the plots while the pointer is at that time. */
  private List<String> valuesAt(long time) {
    browser.mouse("mouseMoved", xOf(time), yOfPlots(), Map.of());
    return browser
        .text(
            "[...document.querySelectorAll('.names span')].map(name => `${name.innerText} ${name.nextSibling.innerText}`).join('\\n')")
        .lines()
        .toList();
  }

  /** The strongest colour among three pixels side by side, or none if they are empty. */
  private String colourAt(String signal, long time, double value) {
    return browser.text(
        """
        (plot => {
          const [r, g, b] = [...plot.pen.getImageData(plot.x(%s) - 1, plot.y(%s), 3, 1).data]
            .reduce((sums, byte, at, all) => sums.with(at %% 4, sums[at %% 4] + byte * all[at | 3]), [0, 0, 0, 0]);
          return r + g + b === 0 ? 'none' : r > g && r > b ? 'red' : g > b ? 'green' : 'blue';
        })([...view.signals.plots.values()].find(plot => plot.traces[0].label === '%s'))
        """
            .formatted(time, value, signal));
  }
}
