package dev.zloop.ecu;

import static org.assertj.core.api.Assertions.assertThat;

import dev.zloop.bus.I2cCommand;
import dev.zloop.bus.I2cReply;
import dev.zloop.bus.Output;
import dev.zloop.bus.Peripheral;
import dev.zloop.bus.PeripheralContext;
import dev.zloop.bus.Port;
import dev.zloop.bus.PortType;
import dev.zloop.bus.Time;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The ADC, PWM, SPI and IIC, as firmware uses them on the built-in parts. */
class ModulesTest {
  private static final String READ_TWO_BYTES_OVER_I2C =
      """
      reset:  ld    s, #0x1400
              mov.b #0xB0, IIC0IBCR
              mov.b #0x91, IIC0IBDR
              bsr   wait
              mov.b #0xA0, IIC0IBCR
              ld    d0, IIC0IBDR
              bsr   wait
              mov.b #0xA8, IIC0IBCR
              mov.b IIC0IBDR, 0x1000
              bsr   wait
              mov.b #0x80, IIC0IBCR
              mov.b IIC0IBDR, 0x1001
      done:   bra   done
      wait:   brclr.b IIC0IBSR, #1, wait
              mov.b #2, IIC0IBSR
              rts
      """;

  /** The sensor of docs/accuracy/buses.md. */
  private static final class Thermometer implements Peripheral {
    private boolean selected;

    Thermometer(PeripheralContext context) {
      Output<I2cReply> reply = context.output("reply", PortType.I2C_REPLY);
      Port<I2cCommand> commands = context.input("command", PortType.I2C_COMMAND);
      commands.onChange(
          command -> {
            if (command.kind() == I2cCommand.Kind.START) {
              selected = command.data() >> 1 == 0x48;
            }
            if (selected) {
              switch (command.kind()) {
                case START, WRITE -> reply.set(I2cReply.ACK);
                case READ -> reply.set(I2cReply.of(23));
                case READ_LAST -> reply.set(I2cReply.of(0x80));
                case STOP -> selected = false;
              }
            }
          });
    }
  }

  /** One end of an I2C cable between two ECUs, whose messages cross between their time slices. */
  private static final class Cable implements Peripheral {
    final Deque<Runnable> arrivals = new ArrayDeque<>();
    final Port<I2cCommand> commandIn;
    final Port<I2cReply> replyIn;
    final Output<I2cCommand> commandOut;
    final Output<I2cReply> replyOut;

    Cable(PeripheralContext context) {
      commandIn = context.input("command", PortType.I2C_COMMAND);
      replyIn = context.input("reply", PortType.I2C_REPLY);
      commandOut = context.output("command", PortType.I2C_COMMAND);
      replyOut = context.output("reply", PortType.I2C_REPLY);
    }

    void deliver() {
      while (!arrivals.isEmpty()) {
        arrivals.remove().run();
      }
    }
  }

  @ParameterizedTest
  @CsvSource({
    "zvl32, 0, 0x82, 256",
    "zvla128, 0, 0x84, 1024",
    "zvc64, 0, 0x84, 1024",
    "zvml128, 1, 0x04, 0x4000"
  })
  void conversionWakesTheCpuWithItsResultInRam(String part, int unit, int format, int expected) {
    String source =
        """
        reset:  ld    s, #0x1400
                mov.p #list, ADC@CBP
                mov.p #0x1000, ADC@RBP
                mov.b #%d, ADC@FMT
                mov.w #1, ADC@CONIE
                mov.w #0x8900, ADC@CTL
                mov.b #0x20, ADC@FLWCTL
                cli
                wai
        done:   bra   done
        ready:  mov.w #1, ADC@CONIF
                rti
                .balign 4
        list:   .long 0xC0D20000
                .vector adc@conv_compl, ready
        """;
    var ecu = Ecu.of(part).assemble(source.formatted(format).replace("@", "" + unit));
    ecu.attach(
        "cell",
        0,
        context -> {
          context.output("volts", PortType.number("V"), 1.25);
          return new Peripheral() {};
        });
    ecu.connect("cell.volts", "ADC" + unit + ".AN2").runUntil("done", Time.millis(1));
    assertThat(ecu.read("0x1000", 2)).isEqualTo(expected);
    assertThat(ecu.interruptLog()).hasSize(2);
    assertThat(ecu.messages()).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({"zvc64, PP1, 0", "zvc64, PT2, 8", "zvl32, PWM0_3, 0"})
  void pwmReachesItsPin(String part, String pin, int routing) {
    var ecu =
        Ecu.of(part)
            .assemble(
                """
                reset:  mov.b #%d, MODRR2
                        mov.b #100, PWM0PER3
                        mov.b #25, PWM0DTY3
                        mov.b #8, PWM0POL
                        mov.b #8, PWM0E
                1:      bra   1b
                """
                    .formatted(routing));
    Pin output = ecu.pin(pin);
    ecu.runFor(Time.millis(2));
    List<Pin.Edge> edges = output.edges().stream().filter(e -> e.time() > Time.millis(1)).toList();
    int rise = edges.get(0).high() ? 0 : 1;
    long start = edges.get(rise).time();
    // The bus runs at 6.25 MHz after reset.
    assertThat(edges.get(rise + 1).time() - start).isEqualTo(Time.micros(4));
    assertThat(edges.get(rise + 2).time() - start).isEqualTo(Time.micros(16));
    assertThat(ecu.messages()).isEmpty();
  }

  @Test
  void portPinsSelectOneOfTwoSpiDevices(@TempDir Path folder) throws IOException {
    String part =
        """
        version: 1
        extends: zvl32
        modules:
          A: {type: spi-memory, base: 0, settings: {contents: {0x0F: 0x33}}}
          B: {type: spi-memory, base: 0, settings: {contents: {0x0F: 0x44}}}
        wires: [SPI0.frame -> A.frame, A.reply -> SPI0.reply, PIM.PT0 -> A.SS,
                SPI0.frame -> B.frame, B.reply -> SPI0.reply, PIM.PT1 -> B.SS]
        """;
    var ecu =
        Ecu.of(Files.writeString(folder.resolve("board.yaml"), part).toString())
            .assemble(
                """
                reset:  ld    s, #0x1400
                        mov.b #3, DDRT
                        mov.b #0x40, SPI0CR2
                        mov.b #0x50, SPI0CR1
                        ld    x, #0x1000
                        ld    d0, #2
                        ld    d2, #0x8F00
                        bsr   frame
                        ld    d0, #1
                        bsr   frame
                        ld    d2, #0x0F99
                        bsr   frame
                        ld    d2, #0x8F00
                        bsr   frame
                done:   bra   done
                frame:  mov.b #3, PTT
                        st    d0, PTT
                1:      brclr.b SPI0SR, #5, 1b
                        st    d2, SPI0DR
                2:      brclr.b SPI0SR, #7, 2b
                        mov.b SPI0DRL, (x+)
                        rts
                """);
    ecu.runUntil("done", Time.millis(2));
    assertThat(ecu.readBytes("0x1000", 4)).containsExactly(0x33, 0x44, 0, 0x99);
    assertThat(ecu.messages()).isEmpty();
  }

  @Test
  void driverReadsAJavaSensorAndDoesSoAgainFromACheckpoint() {
    var ecu = Ecu.of("zvc64").assemble(READ_TWO_BYTES_OVER_I2C);
    ecu.attach("sensor", 0, Thermometer::new);
    ecu.connect("IIC0.command", "sensor.command").connect("sensor.reply", "IIC0.reply");
    Ecu.Checkpoint inMidByte = ecu.runUntil("wait", Time.millis(1)).checkpoint();
    long end = ecu.runUntil("done", Time.millis(2)).now();
    inMidByte.restore();
    assertThat(ecu.runUntil("done", Time.millis(2)).now()).isEqualTo(end);
    assertThat(ecu.read("0x1000", 2)).isEqualTo(0x1780);
    assertThat(ecu.messages()).isEmpty();
  }

  @Test
  void oneEcuReadsAnotherOverI2c() {
    var master = Ecu.of("zvc64").assemble(READ_TWO_BYTES_OVER_I2C);
    var slave =
        Ecu.of("zvl32")
            .assemble(
                """
                reset:  mov.b #0x90, IIC0IBAD
                        mov.b #0x90, IIC0IBCR
                        ld    d0, #0x41
                1:      brclr.b IIC0IBSR, #1, 1b
                        mov.b #2, IIC0IBSR
                        st    d0, IIC0IBDR
                        inc   d0
                        bra   1b
                """);
    Cable near = master.attach("cable", 0, Cable::new);
    Cable far = slave.attach("cable", 0, Cable::new);
    master.connect("IIC0.command", "cable.command").connect("cable.reply", "IIC0.reply");
    slave.connect("cable.command", "IIC0.command").connect("IIC0.reply", "cable.reply");
    near.commandIn.onChange(
        command -> {
          near.replyOut.set(I2cReply.LATER);
          far.arrivals.add(() -> far.commandOut.set(command));
        });
    far.replyIn.onChange(reply -> near.arrivals.add(() -> near.replyOut.set(reply)));
    for (int slice = 0; slice < 200; slice++) {
      master.runFor(Time.micros(5));
      far.deliver();
      slave.runFor(Time.micros(5));
      near.deliver();
    }
    assertThat(master.read("0x1000", 2)).isEqualTo(0x4142);
  }
}
