import * as z from 'zod';
import { pinSchema } from '../../emulator/config/pins';

const livePin = pinSchema
  .omit({ function: true, label: true })
  .extend({ functions: z.array(z.string()), isUntouched: z.boolean() });

/** The pins as the running firmware has set them up. Absent while no chip runs. */
export const liveMessageSchema = z.object({ live: z.record(z.string(), livePin).optional() });
