package dev.zloop.bench.internal.diagnostics;

import dev.zloop.bench.internal.database.Ldf;
import dev.zloop.bench.internal.lin.LinFeature;
import dev.zloop.bench.internal.serve.Listener;
import dev.zloop.bus.internal.Scheduler;
import dev.zloop.bus.internal.text.Hex;
import dev.zloop.peripherals.internal.lin.LinEvent;
import dev.zloop.peripherals.internal.lin.LinProtocol;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** The master's side of LIN's transport layer. Its frames go in between those of the schedule. */
final class LinChannel extends DiagnosticChannel {
  /** Any slave may answer a request to this address, and gives its own. */
  private static final int BROADCAST = 0x7F;

  private final LinFeature bus;
  private Ldf.@Nullable Slave slave;
  private List<Integer> onItsWay = List.of();

  LinChannel(LinFeature bus, Scheduler scheduler, Listener listener) {
    super(LinProtocol.MAX_BYTES - 1, scheduler, listener);
    this.bus = bus;
    bus.prepareForDiagnostics();
    bus.observe(this::see);
  }

  @Override
  void begin(DiagnosticRequest request) {
    slave = ((DiagnosticRequest.OverLin) request.route()).slave();
    super.begin(request);
  }

  @Override
  void end() {
    super.end();
    slave = null;
  }

  @Override
  void proceed() {
    List<Integer> frame = new ArrayList<>();
    if (!unsent.isEmpty()) {
      frame.add(Objects.requireNonNull(slave).nad());
      frame.addAll(unsent.element());
      frame.addAll(Collections.nCopies(LinProtocol.MAX_BYTES - frame.size(), 0xFF));
    }
    onItsWay = List.copyOf(frame);
    bus.insertDiagnostic(onItsWay);
  }

  private void see(LinEvent event) {
    Ldf.Slave addressed = slave;
    if (addressed == null
        || event.id()
            != (unsent.isEmpty() ? LinProtocol.SLAVE_RESPONSE : LinProtocol.MASTER_REQUEST)) {
      return;
    }
    if (event.isProblem() && event.status() != LinEvent.Status.NO_RESPONSE) {
      listener.failed("LIN frame " + Hex.of(event.id(), 2) + " was " + LinFeature.describe(event));
    } else if (unsent.isEmpty()) {
      // Not at once, so that the schedule gets a slot in between.
      pause.after(bus.diagnosticSlot());
      if (!event.isProblem()
          && (event.data().get(0) == addressed.nad() || addressed.nad() == BROADCAST)) {
        receive(event.data().subList(1, event.data().size()));
      }
    } else if (event.data().equals(onItsWay)) {
      unsent.remove();
      if (unsent.isEmpty()) {
        pause.after(addressed.replyDelay());
        listener.sent();
      } else {
        pause.after(addressed.separation());
        listener.awaits(SENDING, addressed.separation());
      }
    }
  }
}
