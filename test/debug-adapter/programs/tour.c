// Loops, inlined calls, recursion, DMA and a reset, under a timer interrupt.
#include "chip.h"
#include "console.h"

#define RTC_STORE0 REGISTER(0x3f408050)
#define RTC_OPTIONS0 REGISTER(0x3f408000)
#define COPY_OUT_LINK REGISTER(0x3f4c3010)
#define COPY_IN_LINK REGISTER(0x3f4c3014)

volatile uint32_t ticks;
int total;
char source[64] = "copied", copy[64];
uint32_t out_list[3], in_list[3];

void set_up_clock(void) {}

void handle_interrupts(uint32_t pending) {
  TIMER_INT_CLR = TIMER_0;
  TIMER_CONFIG |= TIMER_ALARM;
  ticks++;
}

static void add(int amount) {
  total += amount; // adds
} // added

static inline __attribute__((always_inline)) int twice(int value) {
  int doubled = value + value; // doubles
  return doubled; // doubled
}

static int descend(int depth) {
  if (depth == 0) return 0; // descends
  return descend(depth - 1) + 1;
}

static void copy_by_dma(void) {
  out_list[0] = 0xc0040040;
  out_list[1] = (uint32_t)source;
  in_list[0] = 0x80000040;
  in_list[1] = (uint32_t)copy;
  COPY_OUT_LINK = BIT(29) | ((uint32_t)out_list & 0xfffff);
  COPY_IN_LINK = BIT(29) | ((uint32_t)in_list & 0xfffff);
}

int main(void) {
  console_print(RTC_STORE0 ? "again\n" : "first\n"); // greets
  TIMER_ALARM_LOW = 50;
  TIMER_CONFIG = TIMER_DIVIDER(80) | TIMER_COUNT_UP | TIMER_AUTO_RELOAD | TIMER_LEVEL_INTERRUPT | TIMER_ALARM | TIMER_ENABLE;
  TIMER_INT_ENA = TIMER_0;
  INTERRUPT_MAP(SOURCE_TIMER) = 1;
  cpu_enable_interrupts(BIT(1));
  for (int i = 1; i <= 10; i++) add(i); // sums
  int result = twice(total); // inlines
  descend(40); // recurses
  for (volatile int turn = 0; turn < 3000000; turn++) {} // spins
  console_print_number(result); // prints
  console_print("\n");
  copy_by_dma(); // copies
  for (uint32_t until = ticks + 100; ticks < until;) cpu_wait_for_interrupt(); // waits
  if (RTC_STORE0++ == 0) RTC_OPTIONS0 = BIT(31); // resets
  for (;;) cpu_wait_for_interrupt(); // rests
}
