import {
  interruptRegisters,
  register,
  repeat,
  ro,
  rw,
  selfClearing,
  stored,
  WORD,
  type Block,
  type Field,
  type ModelledField,
  type Register,
  type Repeat,
} from '../declare';
import { EFUSE_BLOCKS, EFUSE_FIELDS } from '../efuses';

export const OP_CODES = { PROGRAM: 0x5a5a, READ: 0x5aa5 };
export const EFUSE_STATES = { IDLE: 1, READING: 2, PROGRAMMING: 3 };

const FIRST_READ_REGISTER = 0x2c;

/** The eFuse fields in one word of a block. A field that spans words is cut into numbered parts. */
function fieldsIn(block: number, word: number): Record<string, Field> {
  const start = word * 32;
  const fields: Record<string, Field> = {};
  let end = 0;
  for (const { name, bit, width, description, values, isOnlyStored } of EFUSE_FIELDS.filter((f) => f.block === block)) {
    const bits = [Math.min(bit + width - 1 - start, 31), Math.max(bit - start, 0)] as const;
    if (bits[0] < bits[1] || bits[1] < end) continue;
    end = bits[0] + 1;
    const isWhole = bits[0] - bits[1] + 1 === width;
    const key = isWhole ? name : `${name}_${word - Math.floor(bit / 32)}`;
    fields[key] = isOnlyStored ? stored.ro(bits, { values }) : ro(bits, description, { values });
  }
  return end > 0 ? fields : { RESERVED: stored.ro(WORD) };
}

/** Models reach these by the names in EFUSE_BLOCKS. */
const READ_REGISTERS: Record<never, Register> = Object.fromEntries(
  EFUSE_BLOCKS.flatMap(({ registers }, block) => registers.map((name, word) => ({ name, block, word }))).map(
    ({ name, block, word }, position) => [
      name,
      register(
        FIRST_READ_REGISTER + 4 * position,
        `Word ${word} of BLOCK${block}, as last read`,
        fieldsIn(block, word),
      ),
    ],
  ),
);

/** The four copies of a bit always burn together here. */
const COPY_ERRORS = { ERR: stored.ro(WORD) };

type PerBlock = ModelledField<{ repeat: Repeat }>;

const codingErrors = (count: number, first: number): Record<'BLOCKn_ERR_NUM' | 'BLOCKn_FAIL', PerBlock> => ({
  BLOCKn_ERR_NUM: ro([2, 0], 'Bytes that were corrected', repeat(count, 4, first)),
  BLOCKn_FAIL: ro(3, 'The block has too many errors to correct', repeat(count, 4, first)),
});

export const EFUSE_REGISTERS = {
  PGM_DATAn: register(0x00, 'Data to burn', { PGM_DATA: rw(WORD, 'Each 1 burns a bit') }, repeat(8, 4)),
  PGM_CHECK_VALUEn: register(
    0x20,
    'Reed-Solomon code to burn with blocks 1 to 10',
    { PGM_RS_DATA: rw(WORD, 'Four of the twelve check bytes') },
    repeat(3, 4),
  ),
  ...READ_REGISTERS,
  RD_REPEAT_ERRn: register(0x17c, 'Bits of BLOCK0 whose four copies differ', COPY_ERRORS, repeat(4, 4)),
  RD_REPEAT_ERR4: register(0x190, 'Bits of BLOCK0 whose four copies differ', COPY_ERRORS),
  RD_RS_ERR0: register(0x1c0, 'Coding errors in blocks 1 to 8', codingErrors(8, 1)),
  RD_RS_ERR1: register(0x1c4, 'Coding errors in blocks 9 and 10', codingErrors(2, 9)),
  CLK: register(0x1c8, "Power and clock of the controller's memory", {
    EFUSE_MEM_FORCE_PD: stored.rw(0),
    MEM_CLK_FORCE_ON: stored.rw(1, { reset: 1 }),
    EFUSE_MEM_FORCE_PU: stored.rw(2),
    CLK_EN: stored.rw(16),
  }),
  CONF: register(0x1cc, 'The key for the next command', {
    OP_CODE: rw([15, 0], 'A command without its key does nothing', { values: OP_CODES }),
  }),
  STATUS: register(0x1d0, 'What the controller is doing', {
    STATE: ro([3, 0], 'The command under way', { reset: EFUSE_STATES.IDLE, values: EFUSE_STATES }),
    OTP_LOAD_SW: stored.ro(4),
    OTP_VDDQ_C_SYNC2: stored.ro(5),
    OTP_STROBE_SW: stored.ro(6),
    OTP_CSB_SW: stored.ro(7),
    OTP_PGENB_SW: stored.ro(8),
    OTP_VDDQ_IS_SW: stored.ro(9),
    REPEAT_ERR_CNT: stored.ro([17, 10]),
  }),
  CMD: register(0x1d4, 'Starts a command', {
    READ_CMD: selfClearing(0, 'Loads every block into the read registers and the hardware'),
    PGM_CMD: selfClearing(1, 'Burns a block'),
    BLK_NUM: rw([5, 2], 'The block to burn'),
  }),
  ...interruptRegisters(
    { raw: 0x1d8, status: 0x1dc, enable: 0x1e0, clear: 0x1e4 },
    { READ_DONE: ro(0, 'A read command has ended'), PGM_DONE: ro(1, 'A burn has ended') },
  ),
  DAC_CONF: register(0x1e8, 'How the programming voltage rises', {
    DAC_CLK_DIV: stored.rw([7, 0], { reset: 28 }),
    DAC_CLK_PAD_SEL: stored.rw(8),
    DAC_NUM: stored.rw([16, 9], { reset: 255 }),
    OE_CLR: stored.rw(17),
  }),
  RD_TIM_CONF: register(0x1ec, 'Read timing, in APB_CLK cycles', {
    THR_A: rw([7, 0], 'Address hold time', { reset: 1 }),
    TRD: rw([15, 8], 'Read pulse', { reset: 1 }),
    TSUR_A: rw([23, 16], 'Address set-up time', { reset: 1 }),
    READ_INIT_NUM: rw([31, 24], 'Wait before the first word', { reset: 18 }),
  }),
  WR_TIM_CONF0: register(0x1f0, 'Burn timing, in APB_CLK cycles', {
    THP_A: rw([7, 0], 'Address hold time', { reset: 1 }),
    TPGM_INACTIVE: rw([15, 8], 'Rest between two bits', { reset: 1 }),
    TPGM: rw([31, 16], 'Burn pulse, which must last 9 to 11 microseconds', { reset: 200 }),
  }),
  WR_TIM_CONF1: register(0x1f4, 'Burn timing, in APB_CLK cycles', {
    TSUP_A: rw([7, 0], 'Address set-up time', { reset: 1 }),
    PWR_ON_NUM: rw([23, 8], 'Wait for the programming voltage to rise', { reset: 0x2880 }),
  }),
  WR_TIM_CONF2: register(0x1f8, 'Burn timing, in APB_CLK cycles', {
    PWR_OFF_NUM: rw([15, 0], 'Wait for the programming voltage to fall', { reset: 0x190 }),
  }),
  DATE: register(0x1fc, 'Hardware version', { DATE: stored.rw(WORD, { reset: 0x19081100 }) }),
};

export const EFUSE: Block<typeof EFUSE_REGISTERS> = {
  name: 'EFUSE',
  description: 'eFuse controller',
  base: 0x3f41_a000,
  registers: EFUSE_REGISTERS,
  gate: 'EFUSE',
};
