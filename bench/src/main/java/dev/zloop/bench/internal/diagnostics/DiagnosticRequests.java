package dev.zloop.bench.internal.diagnostics;

import dev.zloop.bench.internal.config.Key;
import dev.zloop.bench.internal.core.EcuNode;
import dev.zloop.bench.internal.core.Hooks;
import dev.zloop.bench.internal.lin.LinFeature;
import dev.zloop.bench.internal.output.ResultJson;
import dev.zloop.bus.InputException;
import dev.zloop.bus.Time;
import dev.zloop.bus.Timer;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.ecu.internal.yaml.YamlNode;
import dev.zloop.ecu.run.CheckResult;
import dev.zloop.ecu.run.Stop;
import dev.zloop.peripherals.internal.lin.LinProtocol;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Sends an ECU's diagnostic requests one after another, and checks each reply. */
public final class DiagnosticRequests implements Hooks, DiagnosticChannel.Listener {
  public static final List<Key> KEYS = List.of(RequestReader.KEY);
  private static final String GROUP = "diagnostics";
  private static final String REPLY = "a reply";
  private static final int NEGATIVE = 0x7F;
  private static final int PENDING = 0x78;
  private static final int MAX_BYTES_SHOWN = 64;

  /** What ISO 14229-2 allows a server that has said that its reply is pending. */
  private static final long PENDING_TIMEOUT = Time.seconds(5);

  private final transient List<DiagnosticRequest> requests;
  private final Scheduler scheduler;
  private final Timer starting;
  private final Timer deadline;
  private final List<CheckResult> results = new ArrayList<>();
  private @Nullable DiagnosticChannel can;
  private @Nullable DiagnosticChannel lin;

  /** Empty between requests. */
  private String awaited = "";

  private long allowed;

  public static Hooks create(EcuNode ecu) {
    List<YamlNode> items = ecu.config().items(RequestReader.KEY);
    return items.isEmpty()
        ? new Hooks() {}
        : new DiagnosticRequests(ecu, items.stream().map(new RequestReader(ecu)::read).toList());
  }

  private DiagnosticRequests(EcuNode ecu, List<DiagnosticRequest> requests) {
    this.requests = requests;
    scheduler = ecu.chip().board().scheduler();
    starting = scheduler.timer(() -> channel().begin(current()));
    deadline = scheduler.timer(this::timeOut);
    for (DiagnosticRequest request : requests) {
      if (request.route() instanceof DiagnosticRequest.OverCan) {
        can =
            can != null
                ? can
                : new IsoTpChannel(ecu.prefix() + "tester", ecu.bench().can(), scheduler, this);
      } else if (lin == null) {
        lin =
            new LinChannel(
                LinFeature.of(ecu)
                    .orElseThrow(
                        () ->
                            InputException.in(
                                request.origin(),
                                "this needs a \"lin\" section, with \"ldf\" or at least \"baud\"")),
                scheduler,
                this);
      }
    }
  }

  private DiagnosticRequest current() {
    return requests.get(results.size());
  }

  private DiagnosticChannel channel() {
    return Objects.requireNonNull(
        current().route() instanceof DiagnosticRequest.OverCan ? can : lin);
  }

  @Override
  public void open() {
    planNext();
  }

  private void planNext() {
    if (results.size() < requests.size()) {
      starting.at(Math.max(scheduler.now(), current().earliest()));
    }
  }

  @Override
  public void awaits(String what, long delay) {
    awaited = what;
    allowed = current().timeout() + delay;
    deadline.after(allowed);
  }

  @Override
  public void sent() {
    awaits(REPLY, 0);
  }

  @Override
  public void replied(List<Integer> reply) {
    boolean isRight = current().reply().matches(reply);
    if (!isRight && reply.equals(List.of(NEGATIVE, current().bytes().get(0), PENDING))) {
      awaits(
          "the reply that was said to be pending",
          Math.max(0, PENDING_TIMEOUT - current().timeout()));
    } else {
      complete(isRight, spell(reply));
    }
  }

  @Override
  public void failed(String reason) {
    complete(false, reason);
  }

  private void timeOut() {
    complete(
        current().reply().isSilence() && awaited.equals(REPLY),
        "waited " + Time.format(allowed) + " in vain for " + awaited);
  }

  private void complete(boolean passed, String actual) {
    channel().end();
    deadline.cancel();
    awaited = "";
    add(CheckResult.of(passed, expected(), actual, scheduler.now()));
    planNext();
  }

  private String expected() {
    return spell(current().bytes()) + " gets " + current().reply().text();
  }

  private static String spell(List<Integer> bytes) {
    return bytes.size() <= MAX_BYTES_SHOWN
        ? LinProtocol.spell(bytes)
        : LinProtocol.spell(bytes.subList(0, MAX_BYTES_SHOWN))
            + " ... ("
            + bytes.size()
            + " bytes)";
  }

  private void add(CheckResult result) {
    String name = current().name();
    results.add(
        result
            .named(
                "diagnostic-" + (results.size() + 1),
                GROUP,
                name.isEmpty() ? result.expected() : name)
            .from(
                current().origin(),
                "diagnostic request failed" + (name.isEmpty() ? "" : ": " + name)));
  }

  @Override
  public void conclude(Stop stop) {
    starting.cancel();
    deadline.cancel();
    while (results.size() < requests.size()) {
      channel().end();
      add(
          CheckResult.notEvaluated(
              expected(),
              awaited.isEmpty()
                  ? "the run ended before it was sent"
                  : "the run ended while waiting for " + awaited,
              scheduler.now()));
      awaited = "";
    }
  }

  @Override
  public List<CheckResult> results() {
    return results;
  }

  @Override
  public void report(Map<String, Object> report) {
    report.put(
        "diagnostic_requests",
        IntStream.range(0, results.size())
            .mapToObj(i -> ResultJson.item(results.get(i), requests.get(i).name()))
            .toList());
  }

  @Override
  public List<String> notes() {
    return List.of(
        "diagnostic requests: "
            + results.stream().filter(CheckResult::passed).count()
            + " of "
            + requests.size()
            + " passed");
  }
}
