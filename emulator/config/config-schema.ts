import * as z from 'zod';
import { boardSchema } from './board';
import { clocksSchema } from './clocks';
import { efusesSchema } from './efuses';
import { pinsSchema } from './pins';
import { choice } from './values';

export const CONFIG_VERSION = 1;

const CONSOLES = ['uart0', 'uart1', 'usb', 'none'] as const;

export const configSchema = z.strictObject({
  $schema: z.string().optional(),
  version: choice([CONFIG_VERSION]).optional().describe('The version of this format'),
  pins: pinsSchema.optional().describe('The plan for the pins. It sets no registers'),
  clocks: clocksSchema.optional().describe('The plan for the clocks. It sets no registers'),
  console: choice(CONSOLES).optional().describe(`The plan for the firmware's console; "uart0" by default`),
  wifi: z.boolean().optional().describe('Whether the firmware uses Wi-Fi, which competes for ADC2'),
  efuses: efusesSchema.optional().describe('Burned before power-on'),
  board: boardSchema.optional().describe('The memories and parts around the chip'),
});

export type Config = z.output<typeof configSchema>;
