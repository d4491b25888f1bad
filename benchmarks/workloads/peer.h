/* Runs work() on a peer simulator, and tells whether `result` is EXPECTED: by the exit status on
 * QEMU, and by "ok" on the UART on simavr, which has no exit status. */
#ifdef __AVR__
#include <avr/io.h>

int main(void) {
  work();
  __asm__ volatile("cli");
  UCSR0B = 1 << TXEN0;
  for (const char *text = result == EXPECTED ? "ok\n" : "wrong\n"; *text; text++) {
    UDR0 = *text;
    while (!(UCSR0A & 1 << UDRE0)) continue;
  }
  __asm__ volatile("sleep"); /* simavr exits on sleep with interrupts off */
}
#else
enum { SEMIHOSTING_EXIT = 0x18, APPLICATION_EXIT = 0x20026, RUN_TIME_ERROR = 0x20023 };

void reset(void) {
  work();
  register int call __asm__("r0") = SEMIHOSTING_EXIT;
  register int reason __asm__("r1") = result == EXPECTED ? APPLICATION_EXIT : RUN_TIME_ERROR;
  __asm__ volatile("bkpt 0xab" ::"r"(call), "r"(reason));
}

#ifndef HANDLERS
#define HANDLERS
#endif
__attribute__((section(".vectors"), used))
void *const vectors[] = {(void *)0x20008000, reset, HANDLERS};
#endif
