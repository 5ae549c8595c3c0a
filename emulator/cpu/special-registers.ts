/** Special register numbers. A numbered family is its base plus the level or index. */
export const SR = {
  SAR: 3,
  LITBASE: 5,
  WINDOWBASE: 72,
  WINDOWSTART: 73,
  MMID: 89,
  ERACCESS: 95,
  IBREAKENABLE: 96,
  MEMCTL: 97,
  DDR: 104,
  IBREAKA: 128,
  DBREAKA: 144,
  DBREAKC: 160,
  CONFIGID0: 176,
  EPC: 176,
  DEPC: 192,
  EPS: 192,
  CONFIGID1: 208,
  EXCSAVE: 208,
  CPENABLE: 224,
  INTERRUPT: 226,
  INTSET: 226,
  INTCLEAR: 227,
  INTENABLE: 228,
  PS: 230,
  VECBASE: 231,
  EXCCAUSE: 232,
  DEBUGCAUSE: 233,
  CCOUNT: 234,
  PRID: 235,
  ICOUNT: 236,
  ICOUNTLEVEL: 237,
  EXCVADDR: 238,
  CCOMPARE: 240,
  MISC: 244,
  // User registers have numbers of their own, and are kept in slots that no special register uses.
  THREADPTR: 254,
  GPIO_OUT: 255,
} as const;

/** The fields of PS, as masks. */
export const PS = { INTLEVEL: 0xf, EXCM: 0x10, UM: 0x20, OWB: 0xf00, CALLINC: 0x30000, WOE: 0x40000 } as const;
export const PS_OWB_SHIFT = 8;
export const PS_CALLINC_SHIFT = 16;
export const PS_BITS = PS.INTLEVEL | PS.EXCM | PS.UM | PS.OWB | PS.CALLINC | PS.WOE;

export interface SpecialRegister {
  readonly name: string;
  readonly number: number;
  readonly access: 'read-write' | 'read-only' | 'write-only';
  /** The bits that exist. */
  readonly mask: number;
  readonly reset: number;
  /** Writing it does more than store a value. */
  readonly active: boolean;
}

function special(name: string, number: number, details: Partial<SpecialRegister> = {}): SpecialRegister {
  return { name, number, access: 'read-write', mask: -1, reset: 0, active: false, ...details };
}

function family(
  name: keyof typeof SR,
  first: number,
  last: number,
  details?: Partial<SpecialRegister>,
): SpecialRegister[] {
  return Array.from({ length: last - first + 1 }, (_, i) =>
    special(`${name}${first + i}`, SR[name] + first + i, details),
  );
}

export const SPECIAL_REGISTERS: readonly SpecialRegister[] = [
  special('PS', SR.PS, { mask: PS_BITS, reset: PS.INTLEVEL | PS.EXCM }),
  special('SAR', SR.SAR, { mask: 0x3f }),
  special('WINDOWBASE', SR.WINDOWBASE, { mask: 0xf }),
  special('WINDOWSTART', SR.WINDOWSTART, { mask: 0xffff, reset: 1 }),
  special('VECBASE', SR.VECBASE, { mask: ~0x3ff, reset: 0x4000_0000 }),
  special('EXCCAUSE', SR.EXCCAUSE, { mask: 0x3f }),
  special('EXCVADDR', SR.EXCVADDR),
  special('DEPC', SR.DEPC),
  ...family('EPC', 1, 7),
  ...family('EPS', 2, 7, { mask: PS_BITS }),
  ...family('EXCSAVE', 1, 7),
  special('INTERRUPT', SR.INTERRUPT, { access: 'read-only' }),
  special('INTSET', SR.INTSET, { access: 'write-only', active: true }),
  special('INTCLEAR', SR.INTCLEAR, { access: 'write-only', active: true }),
  special('INTENABLE', SR.INTENABLE, { active: true }),
  special('CCOUNT', SR.CCOUNT, { active: true }),
  ...family('CCOMPARE', 0, 2, { active: true }),
  special('DEBUGCAUSE', SR.DEBUGCAUSE, { access: 'read-only' }),
  special('ICOUNT', SR.ICOUNT, { active: true }),
  special('ICOUNTLEVEL', SR.ICOUNTLEVEL, { mask: 0xf, active: true }),
  special('IBREAKENABLE', SR.IBREAKENABLE, { mask: 3, active: true }),
  ...family('IBREAKA', 0, 1),
  ...family('DBREAKA', 0, 1, { active: true }),
  ...family('DBREAKC', 0, 1, { mask: 0xc000_003f | 0, active: true }),
  special('DDR', SR.DDR),
  ...family('MISC', 0, 3),
  special('CPENABLE', SR.CPENABLE, { mask: 0xff }),
  special('ERACCESS', SR.ERACCESS, { mask: 0xffff }),
  // The assembler accepts these three, but the options behind them are not configured.
  special('MEMCTL', SR.MEMCTL, { mask: 0 }),
  special('LITBASE', SR.LITBASE, { mask: 0 }),
  special('MMID', SR.MMID, { access: 'write-only', mask: 0 }),
  special('PRID', SR.PRID, { access: 'read-only', reset: 0xcdcd }),
  special('CONFIGID0', SR.CONFIGID0, { mask: 0, reset: 0xc2ec_fafe }),
  special('CONFIGID1', SR.CONFIGID1, { access: 'read-only', reset: 0x2207_5f76 }),
];
