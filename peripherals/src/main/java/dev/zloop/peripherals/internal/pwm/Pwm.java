package dev.zloop.peripherals.internal.pwm;

import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.TickTimer;

/** The pulse-width modulator. It catches up when accessed, and sets an alarm for the next edge. */
final class Pwm implements Peripheral {
  private static final int CHANNELS = 8;

  private final PwmRegisters registers;
  private final Channel[] channels = new Channel[CHANNELS];
  private final Port<Boolean> waiting;
  private final TickTimer alarm;

  private boolean running;

  /** The clock tick that the state belongs to. */
  private long tick;

  Pwm(PeripheralContext context) {
    registers = new PwmRegisters(context, this::update);
    alarm = context.timer(context.input("clock", PortType.CLOCK), this::refresh);
    waiting = context.input("waiting", PortType.LEVEL).onChange(level -> followWait());
    for (int i = 0; i < CHANNELS; i += 2) {
      channels[i] = new Channel(context, registers, i);
      channels[i + 1] = new Channel(context, registers, i + 1);
      channels[i].pairWith(channels[i + 1]);
    }
    context.registers().beforeAccess(this::catchUp);
  }

  @Override
  public void reset(ResetCause cause) {
    tick = alarm.ticks();
    registers.clockA.reset();
    registers.clockB.reset();
    for (Channel channel : channels) {
      channel.reset();
    }
    update();
  }

  /** Firmware may sleep very often, which is nothing to a module with every channel off. */
  private void followWait() {
    if (registers.stopsInWait.isSet() && registers.enabled.isSet()) {
      refresh();
    }
  }

  private void refresh() {
    catchUp();
    update();
  }

  private void catchUp() {
    long clocks = alarm.ticks() - tick;
    tick += clocks;
    if (running && clocks > 0) {
      for (Channel channel : channels) {
        channel.advance(clocks);
      }
      registers.clockA.advance(clocks);
      registers.clockB.advance(clocks);
    }
  }

  private void update() {
    running = registers.enabled.isSet() && !(waiting.get() && registers.stopsInWait.isSet());
    for (Channel channel : channels) {
      channel.configure();
    }
    long clocks = Waveform.NEVER;
    for (int i = 0; running && i < CHANNELS; i++) {
      clocks = Math.min(clocks, channels[i].clocksUntilEdge());
    }
    if (clocks == Waveform.NEVER) {
      alarm.cancel();
    } else {
      alarm.atTick(tick + clocks);
    }
    for (Channel channel : channels) {
      channel.driveOutputs();
    }
  }
}
