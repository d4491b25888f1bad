package dev.zloop.peripherals.internal.flash;

import dev.zloop.bus.Clock;
import dev.zloop.bus.Field;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.Timer;
import dev.zloop.peripherals.internal.ecc.WrongBits;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The FTMRZ: launches a command, locks the memories for its time, and reports how it ended. */
final class FlashController implements Peripheral, NvmCells {
  private static final int VERIFY_FAILED = 3;
  private static final double SLOWEST_FCLK = 0.8e6;
  private static final double FASTEST_FCLK = 1.1e6;

  private final PeripheralContext context;
  private final FlashRegisters registers;
  private final Blocks blocks;
  private final Configuration configuration;
  private final Commands commands;
  private final Port<Clock> clock;
  private final Output<Boolean> completeRequest;
  private final Output<Boolean> faultRequest;

  /** Not on the bus clock's count, because a command also finishes in STOP. */
  private final Timer end;

  private @Nullable Operation running;
  private String runningName = "";

  FlashController(PeripheralContext context) {
    this.context = context;
    registers = new FlashRegisters(context.registers());
    blocks = Blocks.of(context, registers);
    Block eeprom = blocks.eeprom();
    var protection = new Protection(context, eeprom == null ? 0 : eeprom.size());
    configuration = new Configuration(blocks.flash(), registers, protection);
    commands = new Commands(context, registers, protection, configuration, blocks);
    clock = context.input("clock", PortType.CLOCK);
    completeRequest = context.output("complete", PortType.LEVEL);
    faultRequest = context.output("fault", PortType.LEVEL);
    end = context.timer(this::finish);
    context.input("flip", PortType.EVENT).onChange(this::flip);

    registers.complete.onWrite(this::launchIfAsked);
    for (Field field :
        List.of(
            registers.complete,
            registers.completeEnabled,
            registers.singleFault,
            registers.singleFaultEnabled)) {
      field.onChange(this::updateRequests);
    }
    for (Field field : List.of(registers.forceSingleFault, registers.forceDoubleFault)) {
      field.onChange(() -> blocks.all().forEach(Block::updateGuard));
    }
  }

  @Override
  public void reset(ResetCause cause) {
    String what = cause == ResetCause.POWER_ON ? "a loss of power" : "a reset";
    losePower()
        .ifPresent(
            command ->
                context.warn(
                    "reset",
                    what
                        + " cut "
                        + command
                        + " short; its target is unreadable until it is erased"));
    registers.verifyStatus.set(configuration.load() ? 0 : VERIFY_FAILED);
    updateRequests();
  }

  @Override
  public Optional<String> losePower() {
    Optional<Operation> cut =
        Optional.ofNullable(running).filter(command -> command.flashClocks() > 0);
    cut.ifPresent(command -> command.abandon().run());
    end.cancel();
    stop();
    return cut.map(command -> runningName);
  }

  @Override
  public List<Damage> damage() {
    List<Damage> all = new ArrayList<>();
    for (Block block : blocks.all()) {
      WrongBits errors = block.errors();
      errors.masks().forEach((word, mask) -> all.add(new Damage(word, errors.wordSize(), mask)));
    }
    return all;
  }

  @Override
  public boolean restore(Damage damage) {
    for (Block block : blocks.all()) {
      if (block.holds(damage.address(), damage.size())
          && block.errors().wordSize() == damage.size()
          && damage.address() % damage.size() == 0) {
        block.errors().restore(damage.address(), damage.wrongBits());
        return true;
      }
    }
    return false;
  }

  private void flip(int message) {
    if (blocks.all().stream().noneMatch(block -> block.errors().flip(message))) {
      context.warn(
          "flip", context.name() + ".flip names a bit outside flash and EEPROM, and is ignored");
    }
  }

  private void launchIfAsked(int written) {
    if (written == 0) {
      return;
    }
    registers.verifyStatus.set(0);
    try {
      start(commands.prepare());
    } catch (Rejection rejection) {
      (rejection.byProtection() ? registers.protectionViolation : registers.accessError).set(true);
      registers.complete.set(true);
      context.warn(
          commands.code() + " " + rejection.getMessage(),
          commands.describe()
              + " sets "
              + (rejection.byProtection() ? "FPVIOL: " : "ACCERR: ")
              + rejection.getMessage());
    }
  }

  private void start(Operation operation) {
    running = operation;
    runningName = commands.describe();
    int divisor = registers.divider.get() + 1;
    double fclk = clock.get().hertz() / divisor;
    if (operation.flashClocks() > 0 && (fclk < SLOWEST_FCLK || fclk > FASTEST_FCLK)) {
      context.warn(
          "FCLKDIV",
          "FCLKDIV divides the bus clock to "
              + Math.round(fclk / 1000)
              + " kHz, but programming and erasing need about 1 MHz; it works here, and may damage a chip");
    }
    registers.busy.set(true);
    operation.locked().forEach(block -> block.setLocked(true));
    end.after(
        clock.get().durationOf((long) operation.flashClocks() * divisor + operation.busClocks()));
  }

  private void finish() {
    Operation operation = Objects.requireNonNull(running);
    stop();
    registers.verifyStatus.set(operation.finish().getAsBoolean() ? 0 : VERIFY_FAILED);
    registers.busy.set(false);
    registers.complete.set(true);
  }

  private void stop() {
    running = null;
    blocks.all().forEach(block -> block.setLocked(false));
  }

  private void updateRequests() {
    completeRequest.set(registers.complete.isSet() && registers.completeEnabled.isSet());
    faultRequest.set(registers.singleFault.isSet() && registers.singleFaultEnabled.isSet());
  }
}
