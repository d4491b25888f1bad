/* The work of toggle.s in C: on port B of an ATmega328P, or on port F of QEMU's lm3s6965evb. */
#include <stdint.h>

#ifdef __AVR__
#include <avr/io.h>
#define DIRECTION DDRB
#define PORT PORTB
#else
#define DIRECTION (*(volatile uint32_t *)0x40025400)
#define PORT (*(volatile uint32_t *)0x400253FC)
#endif

enum { PIN = 1 << 2 };
volatile uint16_t result;

static void work(void) {
  uint16_t high = 0;
  DIRECTION |= PIN;
  for (uint32_t round = ROUNDS; round; round--) {
    PORT |= PIN;
    if (PORT & PIN) high++;
    PORT &= ~PIN;
  }
  result = high;
}

#include "peer.h"
