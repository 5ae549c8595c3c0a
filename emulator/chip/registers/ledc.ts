import { interruptRegisters, register, repeat, ro, rw, stored, wo, WORD, type Block } from '../declare';

const CHANNELS = repeat(8, 0x14);
const TIMERS = repeat(4, 8);

export const LEDC_REGISTERS = {
  CHn_CONF0: register(
    0x00,
    'Channel settings',
    {
      TIMER_SEL: rw([1, 0], 'The timer that paces this channel'),
      SIG_OUT_EN: rw(2, 'The output shows the PWM instead of the idle level'),
      IDLE_LV: rw(3, 'The idle level'),
      PARA_UP: wo(4, "Applies the channel's settings when its timer next overflows"),
      OVF_NUM: rw([14, 5], 'Overflows per OVF_CNT event, less one'),
      OVF_CNT_EN: rw(15, 'Counts overflows'),
      OVF_CNT_RESET: wo(16, 'Clears the overflow count'),
      OVF_CNT_RESET_ST: stored.ro(17),
    },
    CHANNELS,
  ),
  CHn_HPOINT: register(0x04, 'Phase', { HPOINT: rw([13, 0], 'The count at which the output rises') }, CHANNELS),
  CHn_DUTY: register(0x08, 'Duty to start from', { DUTY: rw([18, 0], 'High time in sixteenths of a count') }, CHANNELS),
  CHn_CONF1: register(
    0x0c,
    'Fade settings',
    {
      DUTY_SCALE: rw([9, 0], 'Counts that a step adds or takes away'),
      DUTY_CYCLE: rw([19, 10], 'PWM periods per step'),
      DUTY_NUM: rw([29, 20], 'Steps in the fade'),
      DUTY_INC: rw(30, 'Direction', { reset: 1, values: { DOWN: 0, UP: 1 } }),
      DUTY_START: rw(31, 'PARA_UP starts the fade'),
    },
    CHANNELS,
  ),
  CHn_DUTY_R: register(0x10, 'Present duty', { DUTY_R: ro([18, 0], 'High time in sixteenths of a count') }, CHANNELS),
  TIMERn_CONF: register(
    0xa0,
    'Timer settings',
    {
      DUTY_RES: rw([3, 0], 'Bits in the counter, up to 14'),
      CLK_DIV: rw([21, 4], 'Source cycles per count, in 256ths'),
      PAUSE: rw(22, 'Holds the count'),
      RST: rw(23, 'Holds the count at zero', { reset: 1 }),
      TICK_SEL: rw(24, 'Source', { values: { LEDC_PWM_CLK: 0, REF_TICK: 1 } }),
      PARA_UP: wo(25, 'Applies DUTY_RES and CLK_DIV at the next overflow'),
    },
    TIMERS,
  ),
  TIMERn_VALUE: register(0xa4, 'Timer count', { CNT: ro([13, 0], 'The present count') }, TIMERS),
  ...interruptRegisters(
    { raw: 0xc0, status: 0xc4, enable: 0xc8, clear: 0xcc },
    {
      TIMERn_OVF: ro(0, 'The timer overflowed', repeat(4, 1)),
      DUTY_CHNG_END_CHn: ro(4, 'The fade ended', repeat(8, 1)),
      OVF_CNT_CHn: ro(12, 'The channel counted OVF_NUM + 1 overflows', repeat(8, 1)),
    },
  ),
  CONF: register(0xd0, 'Clock of the whole block', {
    APB_CLK_SEL: rw([1, 0], 'Source of LEDC_PWM_CLK', { values: { NONE: 0, APB_CLK: 1, RTC8M_CLK: 2, XTAL_CLK: 3 } }),
    CLK_EN: stored.rw(31),
  }),
  DATE: register(0xfc, 'Hardware version', { DATE: stored.rw(WORD, { reset: 0x19072601 }) }),
};

export const LEDC: Block<typeof LEDC_REGISTERS> = {
  name: 'LEDC',
  description: 'LED PWM controller',
  base: 0x3f41_9000,
  registers: LEDC_REGISTERS,
  gate: 'LEDC',
};
