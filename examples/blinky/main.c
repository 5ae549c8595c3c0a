// Blinks an LED from a timer interrupt, answers a button and echoes what you type.
// Press F5. The chip stops in main(); press F5 again to let it run.
#include "chip.h"
#include "console.h"
#include "esp32s2_config.h" // LED_PIN, BUTTON_PIN and the clock, generated from esp32s2.json.

_Static_assert(LED_PIN < 32 && BUTTON_PIN < 32, "This program knows only the registers of GPIO0 to GPIO31.");
#ifdef ESP32S2_CPU_FROM_APLL
#error "This program does not start the audio PLL. Choose another source for the CPU."
#endif

#define BAUD_RATE 115200
#define HALF_PERIOD_MICROSECONDS 500000

// The interrupt matrix can route any source to any CPU interrupt. These three are level-triggered, at priority 1.
#define TIMER_INTERRUPT 1
#define BUTTON_INTERRUPT 2
#define CONSOLE_INTERRUPT 3

// The handlers count, and the main loop does the talking.
static volatile uint32_t blinks;
static volatile uint32_t presses;

static void attach_interrupt(uint32_t source, uint32_t interrupt) {
  INTERRUPT_MAP(source) = interrupt;
  cpu_enable_interrupts(BIT(interrupt));
}

// This runs before main(). The UART counts bus clocks, so its divider has to follow.
void set_up_clock(void) {
  APPLY(ESP32S2_SYSTEM_CPU_PER_CONF);
  APPLY(ESP32S2_SYSTEM_SYSCLK_CONF);
  UART_CLKDIV = UART_SIXTEENTHS(ESP32S2_APB_HZ * 16 / BAUD_RATE);
}

static void set_up_led(void) {
  IO_MUX(LED_PIN) = LED_PIN_IO_MUX;
  GPIO_FUNC_OUT_SEL(LED_PIN) = LED_PIN_OUT_SIGNAL;
  GPIO_ENABLE_W1TS = BIT(LED_PIN);
}

// The button shorts the pin to ground, so a press is a falling edge.
static void set_up_button(void) {
  IO_MUX(BUTTON_PIN) = BUTTON_PIN_IO_MUX;
  GPIO_PIN(BUTTON_PIN) = GPIO_FALLING_EDGE | GPIO_INTERRUPT_ENABLE;
  attach_interrupt(SOURCE_GPIO, BUTTON_INTERRUPT);
}

// The timer counts the bus clock divided by 80: microseconds, at the usual 80 MHz. Each alarm restarts the count.
static void set_up_timer(void) {
  TIMER_ALARM_LOW = (uint64_t)HALF_PERIOD_MICROSECONDS * ESP32S2_APB_HZ / 80000000;
  TIMER_CONFIG = TIMER_DIVIDER(80) | TIMER_COUNT_UP | TIMER_AUTO_RELOAD | TIMER_LEVEL_INTERRUPT;
  TIMER_CONFIG |= TIMER_ALARM | TIMER_ENABLE;
  TIMER_INT_ENA = TIMER_0;
  attach_interrupt(SOURCE_TIMER, TIMER_INTERRUPT);
}

static void on_timer(void) {
  TIMER_INT_CLR = TIMER_0;
  TIMER_CONFIG |= TIMER_ALARM; // An alarm disarms itself.
  GPIO_OUT ^= BIT(LED_PIN);    // Try a breakpoint here, and $GPIO.OUT in the Watch view.
  if (GPIO_OUT & BIT(LED_PIN)) {
    blinks++;
  }
}

static void on_button(void) {
  GPIO_STATUS_W1TC = BIT(BUTTON_PIN);
  presses++;
}

// start.S calls this for every interrupt.
void handle_interrupts(uint32_t pending) {
  if (pending & BIT(TIMER_INTERRUPT)) {
    on_timer();
  }
  if (pending & BIT(BUTTON_INTERRUPT)) {
    on_button();
  }
  if (pending & BIT(CONSOLE_INTERRUPT)) {
    console_echo();
  }
}

static void report(const char *what, uint32_t count) {
  console_print(what);
  console_print_number(count);
  console_print("\r\n");
}

int main(void) {
  console_print("Hello from the ESP32-S2! Type something.\r\n");
  set_up_led();
  set_up_button();
  set_up_timer();
  console_listen();
  attach_interrupt(SOURCE_UART0, CONSOLE_INTERRUPT);

  uint32_t reported_blinks = 0;
  uint32_t reported_presses = 0;
  for (;;) {
    cpu_wait_for_interrupt();
    if (reported_blinks != blinks) {
      reported_blinks = blinks;
      report("Blink ", reported_blinks);
    }
    if (reported_presses != presses) {
      reported_presses = presses;
      report("Button press ", reported_presses);
    }
  }
}
