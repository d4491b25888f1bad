/* The work of interrupts.s in C, for ROUNDS periods of 20 us: on timer 1 of an ATmega328P at 32 MHz,
 * or on two timers of QEMU's mps2-an385. `result` is 1 if every high request nested in a low one. */
#include <stdint.h>

static volatile uint32_t lows, highs, nested;
static volatile uint8_t inside, finished, buffer[256];
volatile uint16_t result;

static inline __attribute__((always_inline)) void low_work(void) {
  for (uint8_t n = 8; n; n--) __asm__ volatile("nop");
  if (++lows == ROUNDS) finished = 1;
  inside = 0;
}

static inline __attribute__((always_inline)) void high_work(void) {
  highs++;
  if (inside) nested++;
}

#ifdef __AVR__
#include <avr/interrupt.h>
enum { PERIOD = 640, OFFSET = 40 };

ISR(TIMER1_COMPA_vect) {
  OCR1A += PERIOD;
  inside = 1;
  sei();
  low_work();
}

ISR(TIMER1_COMPB_vect) {
  OCR1B += PERIOD;
  high_work();
}

static void start(void) {
  TCCR1B = 1 << CS10;
  OCR1A = PERIOD;
  OCR1B = PERIOD + OFFSET;
  TIFR1 = TIMSK1 = 1 << OCIE1A | 1 << OCIE1B;
  sei();
}

static void stop(void) { cli(); }
#else
enum { PERIOD = 500, OFFSET = 31, ENABLE_WITH_INTERRUPT = 9, LOW_IRQ = 8, HIGH_IRQ = 9 };

struct timer {
  uint32_t control, value, reload, clear;
};
#define LOW_TIMER ((volatile struct timer *)0x40000000)
#define HIGH_TIMER ((volatile struct timer *)0x40001000)
#define NVIC_ENABLE (*(volatile uint32_t *)0xE000E100)
#define NVIC_PRIORITY ((volatile uint8_t *)0xE000E400)
#define HANDLERS [16 + LOW_IRQ] = low, [16 + HIGH_IRQ] = high

static void low(void) {
  LOW_TIMER->clear = 1;
  inside = 1;
  low_work();
}

static void high(void) {
  HIGH_TIMER->clear = 1;
  high_work();
}

static void start(void) {
  NVIC_PRIORITY[LOW_IRQ] = 0x80;
  NVIC_ENABLE = 1 << LOW_IRQ | 1 << HIGH_IRQ;
  LOW_TIMER->reload = HIGH_TIMER->reload = PERIOD - 1;
  HIGH_TIMER->value = PERIOD - 1 + OFFSET;
  LOW_TIMER->control = HIGH_TIMER->control = ENABLE_WITH_INTERRUPT;
}

static void stop(void) { __asm__ volatile("cpsid i"); }
#endif

static void work(void) {
  uint8_t sum = 0, n = 0;
  start();
  while (!finished) {
    do buffer[n] = sum = (sum + buffer[n]) ^ n;
    while (++n);
  }
  stop();
  result = nested >= ROUNDS && nested == highs;
}

#include "peer.h"
