#include "system.h"

int ets_intr_count;

void ets_intr_lock(void) {
  SET_INTERRUPT_LEVEL(2);
  ets_intr_count++;
}

void ets_intr_unlock(void) {
  ets_intr_count--;
  SET_INTERRUPT_LEVEL(0);
}

void ets_waiti0(void) {
  ets_intr_count--;
  __asm__ volatile("waiti 0");
}

void ets_isr_attach(int number, Handler handler, void *argument) {
  _xtos_set_interrupt_handler_arg(number, handler, argument);
}

void ets_isr_mask(uint32_t mask) { _xtos_ints_off(mask); }
void ets_isr_unmask(uint32_t mask) { _xtos_ints_on(mask); }

void intr_matrix_set(int cpu, uint32_t source, uint32_t number) {
  if (cpu == 0) (&INTERRUPT.PRO_MAC_INTR_MAP)[source].word = number;
}
