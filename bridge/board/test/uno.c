/*
 * An Uno on simavr behind a pseudo-terminal: uno FIRMWARE.bin LINK
 *
 * It runs no faster than the wall clock. Opening the port resets it, and it then ignores the line
 * for a while, as a bootloader does. Its I2C bus has a chip at 0x48 and its SPI one selected by
 * D10. Each has byte registers behind a pointer, and register n starts as 3 n + 1. On SPI, bit 7 of
 * the pointer means a read.
 *
 * It prints "ready", and "D7 1" or "D9 pwm 128" when an output changes. It takes these lines, and
 * ends with its input, printing how much RAM the sketch never touched:
 *   volts CHANNEL MILLIVOLTS | level PIN 0|1 | pulse PIN CYCLES (low, then high)
 *   wait MILLISECONDS (then prints "waited") | reset | unplug | plug
 */
#define _GNU_SOURCE
#include <avr_adc.h>
#include <avr_extint.h>
#include <avr_ioport.h>
#include <avr_spi.h>
#include <avr_twi.h>
#include <avr_uart.h>
#include <fcntl.h>
#include <poll.h>
#include <sim_avr.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <termios.h>
#include <time.h>
#include <unistd.h>

enum { HERTZ = 16000000, SLICE_CYCLES = 800, BOOT_CYCLES = HERTZ / 5, FLASH_SIZE = 32768 };
enum { PIN_COUNT = 20, SELECT_PIN = 10, PWM_PIN = 9, I2C_ADDRESS = 0x48, SPI_READ = 0x80 };
/* Data addresses and bits of the ATmega328P. */
enum { PINB = 0x23, PIND = 0x29, EIFR = 0x3C, TCCR1A = 0x80, OCR1AL = 0x88, COM1A1 = 0x80 };
enum {
  UBRR0L = 0xC4,
  UCSR0A = 0xC0,
  U2X0 = 2,
  BITS_PER_BYTE = 10,
  RAM_START = 0x100,
  PAINT = 0xA5
};

typedef struct {
  uint8_t registers[256], pointer;
  bool selected, expects_pointer, reads;
} chip;

static avr_t *avr;
static avr_uart_t *uart;
static const char *link_path;
static int master = -1;
static bool port_is_open;
static avr_cycle_count_t boots_until, next_byte_at;
static chip i2c_chip, spi_chip;
static int levels[PIN_COUNT], shown[PIN_COUNT], shown_pwm = -1;

static void require(bool succeeded, const char *what) {
  if (!succeeded) {
    perror(what);
    exit(1);
  }
}

static int port_of(int pin) { return pin < 8 ? 'D' : pin < 14 ? 'B' : 'C'; }
static int bit_of(int pin) { return pin < 8 ? pin : pin < 14 ? pin - 8 : pin - 14; }

static avr_irq_t *pin_irq(int pin) {
  return avr_io_getirq(avr, AVR_IOCTL_IOPORT_GETIRQ(port_of(pin)), bit_of(pin));
}

static avr_irq_t *uart_irq(int which) {
  return avr_io_getirq(avr, AVR_IOCTL_UART_GETIRQ('0'), which);
}
static avr_irq_t *i2c_irq(int which) { return avr_io_getirq(avr, AVR_IOCTL_TWI_GETIRQ(0), which); }
static avr_irq_t *spi_irq(int which) { return avr_io_getirq(avr, AVR_IOCTL_SPI_GETIRQ(0), which); }

static void set_level(int pin, int level) {
  levels[pin] = level;
  avr_raise_irq(pin_irq(pin), level);
}

static avr_cycle_count_t end_pulse(avr_t *, avr_cycle_count_t, void *pin) {
  set_level((int)(intptr_t)pin, 1);
  return 0;
}

static avr_cycle_count_t end_wait(avr_t *, avr_cycle_count_t, void *) {
  puts("waited");
  return 0;
}

static void reset(void) {
  avr_reset(avr);
  /* Otherwise a pin that is low at reset goes on interrupting after its mode has become CHANGE. */
  avr_extint_set_strict_lvl_trig(avr, 0, 0);
  avr_extint_set_strict_lvl_trig(avr, 1, 0);
  for (int pin = 0; pin < PIN_COUNT; pin++) {
    /* simavr clears the port but not its memory of the pin, and would miss a return to high. */
    avr_raise_irq(pin_irq(pin), 0);
    avr_raise_irq(pin_irq(pin), levels[pin]);
  }
  boots_until = avr->cycle + BOOT_CYCLES;
}

static void plug(void) {
  struct termios raw;
  master = posix_openpt(O_RDWR | O_NOCTTY | O_NONBLOCK);
  require(master >= 0 && !grantpt(master) && !unlockpt(master) && !tcgetattr(master, &raw), "pty");
  cfmakeraw(&raw);
  require(!tcsetattr(master, TCSANOW, &raw), "pty");
  /* Once the other end has been closed, the master shows a hang-up until that is opened again. */
  close(open(ptsname(master), O_RDWR | O_NOCTTY));
  require(!symlink(ptsname(master), link_path), link_path);
  port_is_open = false;
}

static void unplug(void) {
  if (master < 0) return;
  unlink(link_path);
  close(master);
  master = -1;
  port_is_open = false;
}

static void on_uart(avr_irq_t *, uint32_t value, void *) {
  uint8_t byte = value;
  if (port_is_open && write(master, &byte, 1) != 1) puts("overrun");
}

static void on_i2c(avr_irq_t *, uint32_t value, void *) {
  avr_twi_msg_t step = ((avr_twi_msg_irq_t){.u.v = value}).u.twi;
  chip *it = &i2c_chip;
  if (step.msg & TWI_COND_STOP) it->selected = false;
  if (step.msg & TWI_COND_START) it->selected = it->expects_pointer = step.addr >> 1 == I2C_ADDRESS;
  if (!it->selected) return;
  if (step.msg & TWI_COND_READ) {
    avr_raise_irq(i2c_irq(TWI_IRQ_INPUT),
                  avr_twi_irq_msg(TWI_COND_READ, step.addr, it->registers[it->pointer++]));
    return;
  }
  if (step.msg & TWI_COND_WRITE) {
    *(it->expects_pointer ? &it->pointer : &it->registers[it->pointer++]) = step.data;
    it->expects_pointer = false;
  }
  avr_raise_irq(i2c_irq(TWI_IRQ_INPUT), avr_twi_irq_msg(TWI_COND_ACK, step.addr, 1));
}

static void on_select(avr_irq_t *, uint32_t high, void *) {
  if (spi_chip.selected != !high) spi_chip.selected = spi_chip.expects_pointer = !high;
}

static void on_spi(avr_irq_t *, uint32_t value, void *) {
  chip *it = &spi_chip;
  uint8_t answer = it->selected ? 0 : 0xFF;
  if (it->expects_pointer) {
    it->expects_pointer = false;
    it->reads = value & SPI_READ;
    it->pointer = value & ~SPI_READ;
  } else if (it->selected && it->reads) {
    answer = it->registers[it->pointer++];
  } else if (it->selected) {
    it->registers[it->pointer++] = value;
  }
  avr_raise_irq(spi_irq(SPI_IRQ_INPUT), answer);
}

/* simavr 1.6 stores what is written to EIFR; on the chip a 1 clears a flag. INT0 is vector 1. */
static void write_eifr(avr_t *, avr_io_addr_t, uint8_t value, void *) {
  for (int i = 0; i < avr->interrupts.vector_count; i++) {
    avr_int_vector_t *vector = avr->interrupts.vector[i];
    if ((vector->vector == 1 || vector->vector == 2) && (value & vector->vector)) {
      avr_clear_interrupt(avr, vector);
    }
  }
}

static void show_outputs(void) {
  for (int pin = 2; pin < 14; pin++) {
    const uint8_t *port = avr->data + (pin < 8 ? PIND : PINB);
    int state = port[1] >> bit_of(pin) & 1 ? '0' + (port[2] >> bit_of(pin) & 1) : 'z';
    int pwm = avr->data[TCCR1A] & COM1A1 ? avr->data[OCR1AL] : -1;
    if (pin == PWM_PIN && pwm != shown_pwm) {
      shown_pwm = pwm;
      shown[pin] = 0;
      if (pwm >= 0) printf("D%d pwm %d\n", pin, pwm);
    }
    if (state != shown[pin] && (pin != PWM_PIN || pwm < 0)) printf("D%d %c\n", pin, state);
    shown[pin] = state;
  }
}

static void obey(const char *line) {
  int first, second;
  if (sscanf(line, "volts %d %d", &first, &second) == 2 && first >= 0 && first < 6) {
    avr_raise_irq(avr_io_getirq(avr, AVR_IOCTL_ADC_GETIRQ, first), second);
  } else if (sscanf(line, "level %d %d", &first, &second) == 2 && first >= 0 && first < PIN_COUNT) {
    set_level(first, second);
  } else if (sscanf(line, "pulse %d %d", &first, &second) == 2 && first >= 0 && first < PIN_COUNT) {
    set_level(first, 0);
    avr_cycle_timer_register(avr, second, end_pulse, (void *)(intptr_t)first);
  } else if (sscanf(line, "wait %d", &first) == 1) {
    avr_cycle_timer_register(avr, (avr_cycle_count_t)first * (HERTZ / 1000), end_wait, NULL);
  } else if (!strcmp(line, "reset\n")) {
    reset();
  } else if (!strcmp(line, "unplug\n")) {
    unplug();
  } else if (!strcmp(line, "plug\n") && master < 0) {
    plug();
  } else {
    printf("unknown: %s", line);
  }
}

/* Gives the UART a byte if the line has had time for one. */
static void serve_line(short events) {
  bool is_open = master >= 0 && !(events & POLLHUP);
  if (is_open && !port_is_open) reset();
  port_is_open = is_open;
  /* simavr 1.6 misses U2X when it is set before the rate, and counts eleven bits in a byte. */
  uart->cycles_per_byte =
      (avr->data[UCSR0A] & U2X0 ? 8 : 16) * (avr->data[UBRR0L] + 1) * BITS_PER_BYTE;
  uint8_t byte;
  if (!(events & POLLIN)) {
    next_byte_at = avr->cycle;
  } else if (avr->cycle >= next_byte_at && read(master, &byte, 1) == 1) {
    next_byte_at += uart->cycles_per_byte;
    if (is_open && avr->cycle >= boots_until) avr_raise_irq(uart_irq(UART_IRQ_INPUT), byte);
  }
}

/* The longest run of RAM that still holds its paint lies between the variables and the stack. */
static int unused_ram(void) {
  int longest = 0;
  for (int address = RAM_START, run = 0; address <= avr->ramend; address++) {
    run = avr->data[address] == PAINT ? run + 1 : 0;
    if (run > longest) longest = run;
  }
  return longest;
}

static double seconds(void) {
  struct timespec now;
  clock_gettime(CLOCK_MONOTONIC, &now);
  return now.tv_sec + now.tv_nsec / 1e9;
}

static void build(const char *firmware) {
  avr = avr_make_mcu_by_name("atmega328p");
  require(avr && !avr_init(avr), "simavr");
  avr->frequency = HERTZ;
  avr->vcc = avr->avcc = avr->aref = 5000;
  FILE *file = fopen(firmware, "rb");
  require(file && fread(avr->flash, 1, FLASH_SIZE, file) > 0, firmware);
  fclose(file);
  avr->codeend = avr->flashend;
  memset(avr->data + RAM_START, PAINT, avr->ramend + 1 - RAM_START);
  for (avr_io_t *io = avr->io_port; io; io = io->next) {
    if (!strcmp(io->kind, "uart")) uart = (avr_uart_t *)io;
  }
  uart->flags = 0;
  avr_irq_register_notify(uart_irq(UART_IRQ_OUTPUT), on_uart, NULL);
  avr_irq_register_notify(i2c_irq(TWI_IRQ_OUTPUT), on_i2c, NULL);
  avr_irq_register_notify(spi_irq(SPI_IRQ_OUTPUT), on_spi, NULL);
  avr_irq_register_notify(pin_irq(SELECT_PIN), on_select, NULL);
  avr_register_io_write(avr, EIFR, write_eifr, NULL);
  for (int i = 0; i < 256; i++) i2c_chip.registers[i] = spi_chip.registers[i] = 3 * i + 1;
}

int main(int count, char **arguments) {
  if (count != 3) {
    fputs("usage: uno FIRMWARE.bin LINK\n", stderr);
    return 2;
  }
  setvbuf(stdin, NULL, _IONBF, 0);
  setvbuf(stdout, NULL, _IOLBF, 0);
  link_path = arguments[2];
  build(arguments[1]);
  plug();
  atexit(unplug);
  puts("ready");
  for (double due = seconds();;) {
    struct pollfd waits[] = {{STDIN_FILENO, POLLIN, 0}, {master, POLLIN, 0}};
    poll(waits, 2, 0);
    serve_line(waits[1].revents);
    if (waits[0].revents) {
      char line[80];
      if (!fgets(line, sizeof line, stdin)) break;
      obey(line);
    }
    for (avr_cycle_count_t end = avr->cycle + SLICE_CYCLES; avr->cycle < end;) {
      require(avr_run(avr) != cpu_Crashed, "the sketch has crashed");
    }
    show_outputs();
    /* Time that was lost to other processes is not made up, so the board never runs fast for long.
     */
    double now = seconds();
    due = (due < now - 1e-3 ? now : due) + (double)SLICE_CYCLES / HERTZ;
    if (due > now + 2e-4) usleep((due - now) * 1e6);
  }
  printf("unused RAM %d\n", unused_ram());
}
