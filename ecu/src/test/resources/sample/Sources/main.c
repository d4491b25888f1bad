/* sample.s is this program as CodeWarrior would compile it, and Sample.java describes it. */
typedef struct motor {
  unsigned char id;
  int speed;
  enum { idle, run = 5, fault = -1 } state;
  union { unsigned int R; struct { unsigned ready : 1; int trim : 4; unsigned : 9; unsigned done : 1; } B; } flag;
  float gain;
  struct motor *next;
} tMotor;

tMotor motor, table[4], *current;
unsigned char grid[2][8];
char name[6];
int unused;

void on_swi(void) {
  static unsigned int count;
  count++;
  motor.flag.B.done = 1;
}

interrupt void swi_isr(void) {
  on_swi();
}

void send(char character, unsigned int channel, long extra, long last) {
  int total;
  total = channel;
  asm("swi");
  motor.speed = -total;
}

void choose(tMotor *target, unsigned int which, tMotor *other) { /* optimised */
  int kept = 7;
  switch (which) {
  case 1: send('a', 300, 0, -2); break;
  case 2: send('b', 400, 0, -3); break;
  case 3: target->state = run;
  }
}

void main(void) {
  static unsigned int count;
  current = &motor;
  for (count = 1; count < 4; count++) {
    choose(&motor, count, table);
  }
  for (;;) {}
}
