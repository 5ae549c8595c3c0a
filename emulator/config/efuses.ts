import * as z from 'zod';

export const efusesSchema = z.record(z.string(), z.union([z.number(), z.string()]));
export type EfuseSettings = z.infer<typeof efusesSchema>;
