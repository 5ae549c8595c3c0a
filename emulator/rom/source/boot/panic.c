#include "loader.h"
#include "system.h"

#pragma clang diagnostic ignored "-Winitializer-overrides"
// clang-format off
// By EXCCAUSE, with the names of the Xtensa ISA.
const char *const exc_cause_table[40] = {
    [0 ... 31] = "Reserved",
    [0] = "IllegalInstruction", "Syscall", "InstructionFetchError", "LoadStoreError", "Level1Interrupt", "Alloca",
    "IntegerDivideByZero", "PCValueError", "Privileged", "LoadStoreAlignment",
    [12] = "InstrPIFDataError", "LoadStorePIFDataError", "InstrPIFAddrError", "LoadStorePIFAddrError", "InstTLBMiss",
    "InstTLBMultiHit", "InstFetchPrivilege",
    [20] = "InstFetchProhibited",
    [24] = "LoadStoreTLBMiss", "LoadStoreTLBMultiHit", "LoadStorePrivilege",
    [28] = "LoadProhibited", "StoreProhibited",
    [32] = "Coprocessor0Disabled", "Coprocessor1Disabled", "Coprocessor2Disabled", "Coprocessor3Disabled",
    "Coprocessor4Disabled", "Coprocessor5Disabled", "Coprocessor6Disabled", "Coprocessor7Disabled",
};
// clang-format on

// The frame starts with the PC.
void report_exception(const uint32_t *frame) {
  uint32_t cause = READ_SPECIAL(exccause);
  ets_printf("Panic at %08x\nFatal exception (%d): %s\n", frame[0], cause, exc_cause_table[cause]);
  ets_printf("epc1=0x%08x, epc2=0x%08x, epc3=0x%08x, ", frame[0], READ_SPECIAL(epc2), READ_SPECIAL(epc3));
  ets_printf("excvaddr=0x%08x, depc=0x%08x\n", READ_SPECIAL(excvaddr), READ_SPECIAL(depc));
  halt();
}
