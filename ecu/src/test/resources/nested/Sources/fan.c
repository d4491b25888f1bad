/* nested.s is this program as CodeWarrior would compile it, and Nested.java describes it. */
typedef struct {
  enum { stopped, running } state;
  int target;
  int speed;
  unsigned int pulses;
} tFan;

tFan fan;
unsigned int events;
volatile unsigned char waiting;

void count(void) {
  events++;
}

void measure(int step) {
  fan.pulses++;
  fan.speed += step;
  count();
}

interrupt void on_pulse(void) { /* tim0ch1, level 5 */
  TIM0TFLG1 = 2;
  TIM0TC1 += 700;
  measure(40);
}

void regulate(void) {
  unsigned int settle;
  for (settle = 300; settle != 0; settle--) {}
  fan.state = running;
  waiting = 0;
}

interrupt void on_tick(void) { /* tim0ch0, level 2 */
  TIM0TFLG1 = 1;
  TIM0TC0 += 6250;
  EnableInterrupts;
  regulate();
}

void main(void) {
  fan.target = 1200;
  start_timer();
  for (;;) {
    waiting = 1;
    while (waiting) {}
    count();
  }
}
