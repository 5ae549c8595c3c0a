// What a handler's entry code saves. The address registers come first, from the interrupted a0 on.
#define CONTEXT_PC 256
#define CONTEXT_PS 260
#define CONTEXT_SAR 264
#define CONTEXT_WINDOWSTART 268
#define CONTEXT_EPC1 272
#define CONTEXT_EXCCAUSE 276
#define CONTEXT_EXCSAVE1 280
// With room above it for the interrupted code's base save area and the vector's scratch word.
#define CONTEXT_SIZE 320

// Why it was saved: an interrupt's level, or one of these.
#define EVENT_EXCEPTION 0
#define EVENT_BUS_ERROR 8

#define PS_EXCM 0x10
#define PS_UM 0x20
#define PS_WOE 0x40000
