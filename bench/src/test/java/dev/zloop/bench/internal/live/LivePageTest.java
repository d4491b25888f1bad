package dev.zloop.bench.internal.live;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bench.internal.ExitStatus;
import dev.zloop.bench.internal.timeline.Browser;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIf;
import org.junit.jupiter.api.extension.ExtendWith;
import org.junit.jupiter.api.io.TempDir;

/** Uses the live page in a real browser. */
@EnabledIf(
    value = "dev.zloop.bench.internal.timeline.Browser#isExpected",
    disabledReason = "needs chromium on PATH")
@ExtendWith(Browser.Shared.class)
class LivePageTest {
  private static final String ECHO =
      """
      reset:  mov.w #326, SCI0BD
              mov.b #mSCI0CR2_TE | mSCI0CR2_RE, SCI0CR2
      1:      brclr.b SCI0SR1, #SCI0SR1_RDRF, 1b
              ld d0, SCI0DRL
              brclr.b PTIP, #1, 2f
              and d0, #0xDF           ; capitals while PP1 is high
      2:      st d0, SCI0DRL
              bra 1b
      """;

  private final Browser browser;

  @TempDir Path folder;

  LivePageTest(Browser browser) {
    this.browser = browser;
  }

  @AfterEach
  void thePageHadNoErrorAndAskedOnlyItsServer() {
    assertThat(browser.complaints()).isEmpty();
    assertThat(browser.requests()).allMatch(address -> address.startsWith("http://127.0.0.1:"));
  }

  @Test
  void movingAnInputChangesTheFirmwaresOutputAndTheRecordingReplays() throws IOException {
    String bench = LiveRun.THERMOSTAT + "uart: {SCI0: 'file:out.txt'}\n";
    String expected =
        "expect: [{signal: PP0, equals: 0, from: 0s}, {signal: PP1, equals: 0, to: 1ms}]";
    try (var run = new LiveRun(folder, bench + "record: run.zrec\n" + expected)) {
      browser.open(run.address());
      // The pad gets its control since the firmware converts it.
      browser.until("document.querySelector('[data-name=\"PAD0 volts\"]')");
      assertThat(browser.shown("#verdict")).isEqualTo("running");
      assertThat(browser.shown("#pace")).contains("lag");

      moveSlider(0.5);
      browser.until("byId('traffic').innerText.includes('fan on')");
      assertThat(browser.shown("#plots"))
          .containsPattern("PAD0 volts\\s+2\\.\\d+ V")
          .containsPattern("PP0\\s+1");
      browser.until("byId('verdict').innerText === 'running, 1 failed'");
      assertThat(browser.shown(".verdicts")).contains("passed");
      String soFar = browser.shown(".verdicts");
      moveSlider(0);
      browser.until("byId('traffic').innerText.includes('fan off')");

      browser.click("#pause");
      browser.until("byId('pause').innerText === 'Resume'");
      double paused = browser.number("view.end");
      browser.text("new Promise(done => setTimeout(done, 300))");
      assertThat(browser.number("view.end")).isEqualTo(paused);
      browser.click("#pause");
      browser.until("view.end > " + paused);

      assertThat(run.interrupt()).isEqualTo(ExitStatus.INTERRUPTED);
      browser.until("byId('verdict').innerText === '1 of 2 failed'");
      assertThat(browser.shown(".verdicts")).contains(soFar.lines().toList());
      // What came in pieces adds up to what the run itself counted.
      assertThat(browser.shown(".figures tr:nth-child(2) td:nth-child(3)"))
          .isEqualTo(browser.text("view.ecus[0].runs.length"));
      assertThat(browser.text("byId('inputs').disabled")).isEqualTo("true");
    }
    Files.delete(folder.resolve("out.txt"));

    assertThat(LiveRun.replay(folder, bench)).contains("replay: no difference");
    assertThat(folder.resolve("out.txt")).hasContent("fan on\r\nfan off\r\n");
  }

  @Test
  void aPinAndAUartOfOneOfSeveralEcusTakeInputThatReplays() throws IOException {
    Files.writeString(folder.resolve("echo.s"), ECHO);
    String bench = "firmware: echo.s\necus: {one: {}, two: {uart: {SCI0: 'file:out.txt'}}}\n";
    try (var run = new LiveRun(folder, bench + "record: run.zrec\nlive: {controls: [two.PP1]}")) {
      browser.open(run.address());
      browser.until("document.querySelector('[data-name=\"two.SCI0.rx\"]')");
      browser.click("[data-name=\"two.PP1\"] [value=\"1\"]");
      browser.click("[data-name=\"two.SCI0.rx\"] input");
      browser.type("was");
      browser.press("Enter");
      browser.until("byId('traffic').innerText.includes('WAS')");
      run.interrupt();
      browser.until("byId('verdict').innerText === 'interrupted'");
    }
    Files.delete(folder.resolve("out.txt"));

    assertThat(LiveRun.replay(folder, bench)).contains("replay: no difference");
    assertThat(folder.resolve("out.txt")).content().startsWith("WAS");
  }

  /** Drags the only slider from its middle to a share of its length. */
  private void moveSlider(double share) {
    String box = "document.querySelector('input[type=range]').getBoundingClientRect()";
    double left = browser.number(box + ".x");
    double width = browser.number(box + ".width");
    browser.drag(left + 0.7 * width, browser.number(box + ".y") + 8, left + share * width);
  }
}
