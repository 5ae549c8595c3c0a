/** Entries in each of UHCI's FIFOs. An estimate: the manual gives only the width of their counters. */
export const FIFO_DEPTH = 16;

/** The entry that follows a packet's last byte. */
export const END = 0x100;
