// The tables of exception and interrupt handlers, and the calls that manage them.
#include "context.h"
#include "system.h"

enum { CAUSE_COUNT = 64, CAUSE_LOAD_STORE_ERROR = 3, INTERRUPT_COUNT = 32, HIGHEST_LEVEL = 5, PS_INTLEVEL = 15 };
enum { LEVEL1_INTERRUPTS = 0x000637ff };

typedef struct {
  uint32_t a[64], pc, ps, sar, windowstart, epc1, exccause, excsave1;
} Context;
static_assert(offsetof(Context, pc) == CONTEXT_PC && offsetof(Context, excsave1) == CONTEXT_EXCSAVE1);

// What a handler sees of the interrupted code, and may change.
typedef struct {
  uint32_t pc, ps, sar, priority_mask, a2_to_a5[4], exccause;
} UserFrame;

void xtos_unhandled_exception(), xtos_c_wrapper_handler(), xtos_cause3_handler(), _xtos_syscall_handler();
void _xtos_l1int_handler(), _xtos_alloca_handler(), _Level4FromVector(), _Level5FromVector();

void xtos_p_none(void) {}
void xtos_unhandled_interrupt(void) { __asm__ volatile("break 1, 15"); }

#pragma clang diagnostic ignored "-Winitializer-overrides"
Handler xtos_exc_handler_table[CAUSE_COUNT] = {
    [0 ... CAUSE_COUNT - 1] = xtos_unhandled_exception,
    [1] = _xtos_syscall_handler,
    [4] = _xtos_l1int_handler,
    [5] = _xtos_alloca_handler,
    [12 ... 15] = xtos_cause3_handler,
};
Handler xtos_c_handler_table[CAUSE_COUNT] = {[0 ... CAUSE_COUNT - 1] = xtos_p_none};
Handler _Pri_4_HandlerAddress = _Level4FromVector, _Pri_5_HandlerAddress = _Level5FromVector;

// INTENABLE is the AND of these two. The second holds back level-1 interrupts while a higher-numbered one is handled.
uint32_t _xtos_enabled, _xtos_vpri_enabled = -1;

#define FOUR(row, n) row(n), row(n - 1), row(n - 2), row(n - 3)
#define HIGHEST_FIRST(row) \
  {FOUR(row, 31), FOUR(row, 27), FOUR(row, 23), FOUR(row, 19), FOUR(row, 15), FOUR(row, 11), FOUR(row, 7), FOUR(row, 3)}
#define UNHANDLED(n) {xtos_unhandled_interrupt, (void *)(n)}
#define MASKS(n) {~(LEVEL1_INTERRUPTS & ((2u << (n)) - 1)), 1u << (n)}

struct {
  Handler handler;
  void *argument;
} xtos_interrupt_table[INTERRUPT_COUNT] = HIGHEST_FIRST(UNHANDLED);

struct {
  uint32_t priority_mask, bit;
} xtos_interrupt_mask_table[INTERRUPT_COUNT] = HIGHEST_FIRST(MASKS);

const uint8_t Xthal_intlevel[INTERRUPT_COUNT] = {1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 1, 3, 1, 1, 7, 3,
                                                 5, 1, 1, 2, 2, 2, 3, 3, 4, 4, 5, 3, 4, 3, 4, 5};
static const uint32_t INTERRUPTS_AT_LEVEL[] = {0, LEVEL1_INTERRUPTS, 0x00380000, 0x28c08800, 0x53000000, 0x84010000};

void _xtos_restore_intlevel(uint32_t ps) { WRITE_SPECIAL(ps, ps); }

uint32_t _xtos_set_intlevel(uint32_t level) {
  uint32_t ps = READ_SPECIAL(ps);
  WRITE_SPECIAL(ps, (ps & ~PS_INTLEVEL) | (level & PS_INTLEVEL));
  return ps;
}

uint32_t _xtos_set_min_intlevel(uint32_t level) {
  uint32_t ps = READ_SPECIAL(ps);
  return (level & PS_INTLEVEL) > (ps & PS_INTLEVEL) ? _xtos_set_intlevel(level) : ps;
}

NOINLINE static uint32_t change_mask(uint32_t *mask, uint32_t clear, uint32_t set) {
  uint32_t ps = SET_INTERRUPT_LEVEL(15), previous = *mask;
  *mask = (previous & ~clear) | set;
  WRITE_SPECIAL(intenable, _xtos_enabled & _xtos_vpri_enabled);
  WRITE_SPECIAL(ps, ps);
  return previous;
}

uint32_t _xtos_ints_on(uint32_t mask) { return change_mask(&_xtos_enabled, 0, mask); }
uint32_t _xtos_ints_off(uint32_t mask) { return change_mask(&_xtos_enabled, mask, 0); }
uint32_t _xtos_set_vpri(uint32_t mask) { return change_mask(&_xtos_vpri_enabled, -1, mask); }

Handler _xtos_set_interrupt_handler_arg(int number, Handler handler, void *argument) {
  if ((unsigned)number >= INTERRUPT_COUNT || Xthal_intlevel[number] > HIGHEST_LEVEL) return NULL;
  auto row = &xtos_interrupt_table[INTERRUPT_COUNT - 1 - number];
  Handler previous = row->handler;
  row->handler = handler ?: xtos_unhandled_interrupt;
  row->argument = handler ? argument : (void *)number;
  return previous == xtos_unhandled_interrupt ? NULL : previous;
}

Handler _xtos_set_interrupt_handler(int number, Handler handler) {
  return _xtos_set_interrupt_handler_arg(number, handler, (void *)number);
}

Handler _xtos_set_exception_handler(int cause, Handler handler) {
  if ((unsigned)cause >= CAUSE_COUNT) return NULL;
  Handler previous = xtos_c_handler_table[cause];
  xtos_c_handler_table[cause] = handler ?: xtos_p_none;
  xtos_exc_handler_table[cause] = handler ? xtos_c_wrapper_handler : xtos_unhandled_exception;
  return previous == xtos_p_none ? NULL : previous;
}

NOINLINE static void serve_interrupts(uint32_t level, UserFrame *frame) {
  for (uint32_t pending; (pending = READ_SPECIAL(interrupt) & READ_SPECIAL(intenable) & INTERRUPTS_AT_LEVEL[level]);) {
    int row = __builtin_clz(pending);
    WRITE_SPECIAL(intclear, xtos_interrupt_mask_table[row].bit);
    if (level == 1) _xtos_set_vpri(frame->priority_mask & xtos_interrupt_mask_table[row].priority_mask);
    _xtos_set_intlevel(level == 1 ? 0 : level);
    ((void (*)(void *, UserFrame *))xtos_interrupt_table[row].handler)(xtos_interrupt_table[row].argument, frame);
    SET_INTERRUPT_LEVEL(15);
    if (level == 1) _xtos_set_vpri(frame->priority_mask);
  }
}

// From vectors.S, with every interrupt masked.
void dispatch_event(Context *context, uint32_t event) {
  uint32_t *a = context->a;
  UserFrame frame = {context->pc,      context->ps, context->sar, _xtos_vpri_enabled, {a[2], a[3], a[4], a[5]},
                     context->exccause};
  if (event == EVENT_EXCEPTION || event == EVENT_BUS_ERROR) {
    uint32_t cause = event == EVENT_BUS_ERROR ? CAUSE_LOAD_STORE_ERROR : frame.exccause;
    _xtos_set_intlevel(frame.ps);
    ((void (*)(UserFrame *, uint32_t))xtos_c_handler_table[cause])(&frame, cause);
  } else {
    serve_interrupts(event, &frame);
  }
  context->pc = frame.pc;
  context->ps = frame.ps;
  context->sar = frame.sar;
  for (int index = 0; index < 4; index++) a[2 + index] = frame.a2_to_a5[index];
}
