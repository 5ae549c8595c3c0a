// Fails in the way that `mode` chooses. Left alone, it overruns an array and crashes on that much later.
#include "chip.h"

#define WATCHDOG_CONFIG0 REGISTER(0x3f420048)
#define WATCHDOG_CONFIG1 REGISTER(0x3f42004c)
#define WATCHDOG_CONFIG2 REGISTER(0x3f420050)

struct motor {
  int id;
  int speed;
} motor;

struct {
  int samples[8];
  struct motor *motor;
} state = {.motor = &motor};

volatile int mode, zero;

void set_up_clock(void) {}
void handle_interrupts(uint32_t pending) {}

void abort(void) {
  __asm__ volatile(".byte 0, 0, 0");
}

void __assert_func(const char *file, int line, const char *function, const char *expression) {
  abort();
}

static void record(int index, int sample) {
  state.samples[index] = sample; // overruns
}

static void drive(int speed) {
  state.motor->speed = speed; // crashes
}

static void descend(void) {
  descend();
}

static void guard_stack(void) {
  __asm__ volatile("wsr %0, dbreaka1; wsr %1, dbreakc1" ::"r"(0x3ffcf000), "r"(0x80000000));
}

int main(void) {
  int result = 0; // starts
  if (mode == 1) result = mode / zero; // divides
  if (mode == 2) ((void (*)(void))zero)(); // jumps
  if (mode == 3) __assert_func("/src/pump.c", 12, "main", "depth < 5"); // asserts
  if (mode == 4) result = *(volatile char *)0x40024001; // narrows
  if (mode == 5) result = REGISTER(0x3f400000); // misreads
  if (mode == 6) guard_stack(), descend();
  if (mode == 7) {
    WATCHDOG_CONFIG1 = 40 << 16;
    WATCHDOG_CONFIG2 = 1000;
    WATCHDOG_CONFIG0 = BIT(31) | 3 << 29;
    for (;;) result++; // hangs
  }
  for (int round = 0; round < 200000; round++) {
    record(round == 1000 ? 8 : round % 8, 0);
  }
  drive(100);
  for (;;) cpu_wait_for_interrupt(); // rests
}
