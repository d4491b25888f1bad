package dev.zloop.peripherals.internal.ssg;

import dev.zloop.bus.Access;
import dev.zloop.bus.Clock;
import dev.zloop.bus.Field;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Register;
import dev.zloop.bus.ResetCause;
import dev.zloop.bus.TickTimer;
import dev.zloop.peripherals.internal.flag.FlagRequest;

/**
 * The simple sound generator: a square tone, with a fast PWM for its volume. It plays one note at a
 * time, from buffers that RDR lets it reload.
 */
final class SoundGenerator implements Peripheral {
  private static final int SSGCR = 0x00;
  private static final int SSGADC = 0x01;
  private static final int SSGPS = 0x02;
  private static final int SSGTONE = 0x04;
  private static final int SSGAMP = 0x06;
  private static final int SSGAA = 0x08;
  private static final int SSGAT = 0x0A;
  private static final int SSGDUR = 0x0C;
  private static final int SSGIE = 0x0D;
  private static final int SSGIF = 0x0E;
  private static final int SSGAMPB = 0x10;
  private static final int SSGDCNT = 0x12;

  // ADM; the other two values are linear.
  private static final int GONG = 1;
  private static final int EXPONENTIAL = 2;

  /**
   * The buffered registers.
   *
   * @param pwmTicks the period of the prescaler
   * @param halfTicks half a period of the tone
   * @param cycles periods of the tone from one reload point to the next
   * @param envelope SSGADC
   */
  private record Note(
      int pwmTicks, long halfTicks, int cycles, int envelope, int step, int threshold) {
    static final Note SILENCE = new Note(1, 1, 1, 0, 0, 0);

    long ticks() {
      return 2 * halfTicks * cycles;
    }

    /** The amplitude after one more duration of attack or decay. */
    int next(int amplitude) {
      boolean decays = (envelope & 1) != 0;
      int change =
          switch (envelope >> 1 & 3) {
            case GONG -> Math.max(1, amplitude / 32);
            case EXPONENTIAL -> decays ? (amplitude + 1) / 2 : amplitude + 1;
            default -> step;
          };
      return decays
          ? Math.max(threshold, amplitude - change)
          : Math.min(threshold, amplitude + change);
    }

    boolean isOver(int amplitude) {
      return (envelope & 0x80) == 0
          || ((envelope & 1) != 0 ? amplitude <= threshold : amplitude >= threshold);
    }
  }

  private final PeripheralContext context;
  private final Field stop;
  private final Field ready;
  private final Field separate;
  private final Field enabled;
  private final Field envelope;
  private final Field prescaler;
  private final Field tone;
  private final Field firstAmplitude;
  private final Field step;
  private final Field threshold;
  private final Field duration;
  private final Field amplitude;
  private final FlagRequest request;
  private final Port<Clock> clock;
  private final TickTimer noteEnd;
  private final TickTimer nextEdge;
  private final Output<Boolean> tonePin;
  private final Output<Boolean> amplitudePin;
  private final Output<Double> frequency;
  private final Output<Double> volume;
  private transient boolean pinsAreObserved;

  private boolean playing;
  private Note note = Note.SILENCE;
  private long startTick;

  SoundGenerator(PeripheralContext context) {
    this.context = context;
    Register control = add("CR", SSGCR, 1).onWrite(this::controlWritten);
    stop = control.flag("STP", 0);
    ready = control.flag("RDR", 1);
    separate = control.flag("OMS", 2);
    enabled = control.flag("SSGE", 7);
    envelope = add("ADC", SSGADC, 1).field("ADC", 0, 8);
    envelope.onWrite(written -> envelope.set(written & 0x87));
    prescaler = add("PS", SSGPS, 2).field("PS", 0, 11);
    tone = add("TONE", SSGTONE, 2).field("TONE", 0, 10);
    firstAmplitude = add("AMP", SSGAMP, 2).field("AMP", 0, 11);
    step = add("AA", SSGAA, 2).field("AA", 0, 11);
    threshold = add("AT", SSGAT, 2).field("AT", 0, 11);
    duration = add("DUR", SSGDUR, 1).field("DUR", 0, 8);
    Field interruptEnabled = add("IE", SSGIE, 1).flag("RNDIE", 0);
    Field wantsNext = add("IF", SSGIF, 1).flag("RNDI", 0, Access.WRITE_1_TO_CLEAR);
    request = new FlagRequest(context, "request", wantsNext, 1, interruptEnabled);
    amplitude = add("AMPB", SSGAMPB, 2).field("AMPB", 0, 11, Access.READ_ONLY);
    add("DCNT", SSGDCNT, 1)
        .field("DCNT", 0, 8, Access.READ_ONLY)
        .readsAs(() -> playing ? (int) (elapsed() / (2 * note.halfTicks)) : 0);

    clock = context.input("clock", PortType.CLOCK).onChange(changed -> drive());
    noteEnd = context.timer(clock, this::noteEnded);
    nextEdge = context.timer(clock, this::drivePins);
    tonePin = context.output("SGT", PortType.LEVEL);
    amplitudePin = context.output("SGA", PortType.LEVEL);
    frequency = context.output("frequency", PortType.number("Hz"));
    volume = context.output("volume", PortType.number(""));
    tonePin.whenObserved(this::observePins);
    amplitudePin.whenObserved(this::observePins);
  }

  private Register add(String name, int offset, int size) {
    return context.registers().add(context.name() + name, offset, size);
  }

  @Override
  public void reset(ResetCause cause) {
    playing = false;
    note = Note.SILENCE;
    request.update();
    drive();
  }

  private void observePins() {
    pinsAreObserved = true;
    drivePins();
  }

  private void controlWritten() {
    if (!enabled.isSet() || stop.isSet()) {
      playing = false;
      noteEnd.cancel();
    } else if (!playing && ready.isSet()) {
      playing = true;
      load();
      begin();
    }
    drive();
  }

  private void noteEnded() {
    if (!note.isOver(amplitude.get())) {
      amplitude.set(note.next(amplitude.get()));
    } else if (ready.isSet()) {
      load();
    }
    begin();
    drive();
  }

  private void load() {
    int pwmTicks = prescaler.get() + 1;
    note =
        new Note(
            pwmTicks,
            pwmTicks * (tone.get() + 1L),
            duration.get() + 1,
            envelope.get(),
            step.get(),
            threshold.get());
    amplitude.set(firstAmplitude.get());
    ready.set(false);
    request.raise(1);
  }

  private void begin() {
    startTick = noteEnd.ticks();
    noteEnd.afterTicks(note.ticks());
  }

  private long elapsed() {
    return noteEnd.ticks() - startTick;
  }

  private void drive() {
    frequency.set(playing ? clock.get().hertz() / (2 * note.halfTicks) : 0);
    volume.set(playing ? Math.min(1, (double) amplitude.get() / note.pwmTicks) : 0);
    drivePins();
  }

  private void drivePins() {
    if (!playing || !pinsAreObserved) {
      nextEdge.cancel();
      tonePin.set(false);
      amplitudePin.set(false);
      return;
    }
    long phase = elapsed() % note.pwmTicks;
    boolean pulse = phase < amplitude.get();
    nextEdge.afterTicks((pulse ? Math.min(amplitude.get(), note.pwmTicks) : note.pwmTicks) - phase);
    boolean toneIsHigh = elapsed() / note.halfTicks % 2 == 0;
    tonePin.set(toneIsHigh && (pulse || separate.isSet()));
    amplitudePin.set(pulse && separate.isSet());
  }
}
