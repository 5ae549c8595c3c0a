// Gives a debugger stacks to unwind. Unless a test sets `scene`, it prints a backtrace.
#include <stdint.h>

enum { INTERRUPTS, CALL0, HANG, NULL_STORE, NULL_CALL, TASKS };
enum { SOFTWARE_1 = 1 << 7, SOFTWARE_3 = 1 << 29, TIMER_2 = 1 << 16 };
#define WSR(name, value) __asm__ volatile("wsr %0, " #name "; rsync" : : "r"(value) : "memory")
#define KEPT __attribute__((noinline))

#ifndef SCENE
#define SCENE -1
#endif

volatile int scene = SCENE, calls;
void without_windows(int forever);
void start_tasks(void);
void vTaskSwitchContext(void);

KEPT void done(void) { calls++; }
KEPT void panic(void) { done(); }

KEPT void descend(int depth, int interrupts) {
  if (depth > 0) descend(depth - 1, interrupts);
  else WSR(intset, interrupts);
  calls++;
}

void on_level_5(void) {
  WSR(ccompare2, 0);
  descend(1, 0);
}

void on_level_3(void) {
  uint32_t now;
  WSR(intclear, SOFTWARE_3);
  __asm__ volatile("rsr %0, ccount" : "=r"(now));
  WSR(ccompare2, now + 40);
  descend(8, 0);
}

void on_level_1(void) {
  WSR(intclear, SOFTWARE_1);
  if (scene == TASKS) vTaskSwitchContext();
  else descend(2, SOFTWARE_3);
}

static inline __attribute__((always_inline)) void store(volatile int *pointer) {
  *pointer = 1; // the store
}

KEPT void crash(volatile int *pointer) {
  store(pointer); // the call of store
}

static void print(const char *text) {
  while (*text) *(volatile uint32_t *)0x60000000 = *text++;
}

static void print_hex(uint32_t value) {
  print("0x");
  for (int shift = 28; shift >= 0; shift -= 4) print((char[]){"0123456789abcdef"[value >> shift & 15], 0});
}

KEPT void report(void) {
  *(volatile int *)0x70000000 = 0; // the finding
  print("Backtrace: ");
  print_hex(((uint32_t)__builtin_return_address(0) & 0x3fffffff | 0x40000000) - 3);
  print(":0x3ffe0000\r\n");
}

int main(void) {
  WSR(intenable, SOFTWARE_1 | SOFTWARE_3 | TIMER_2);
  if (scene == INTERRUPTS) descend(10, SOFTWARE_1);
  else if (scene == CALL0 || scene == HANG) without_windows(scene == HANG);
  else if (scene == NULL_STORE) crash((int *)4);
  else if (scene == NULL_CALL) ((void (*)(void))calls)();
  else if (scene == TASKS) start_tasks();
  else report(); // the report
  done();
}
