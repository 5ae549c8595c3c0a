/** The `efuses` object of esp32s2.json. */
import * as z from 'zod';
import { EFUSE_FIELDS, findEfuseField, type EfuseField } from '../chip/efuses';
import { describeUnknown, describeWanted, isKeyPath, parseSetting, type EfuseSettings } from './efuse-values';

export type { EfuseSettings };

function settingOf(field: EfuseField): z.ZodType<EfuseSettings[string]> {
  const error = describeWanted(field);
  if (field.format === 'key') {
    const file = z
      .string({ error })
      .refine(isKeyPath, { error })
      .describe('The raw key or digest, relative to this file');
    return z.strictObject({ file }, { error });
  }
  return z
    .union([z.number(), z.boolean(), z.string()], { error })
    .refine((setting) => parseSetting(field, setting) !== undefined, { error });
}

/** It only checks: what comes out is what went in. Unknown keys are found here, where the fields' aliases are known. */
export const efusesSchema = z
  .looseObject(
    Object.fromEntries(EFUSE_FIELDS.map((each) => [each.name, settingOf(each).describe(each.description).optional()])),
    { error: 'Give an object of eFuse fields, such as { "UART_PRINT_CONTROL": 3 }.' },
  )
  .superRefine(
    (settings, context) => {
      for (const name of Object.keys(settings).filter((each) => !findEfuseField(each))) {
        const { message, suggestion } = describeUnknown(name);
        context.addIssue({ code: 'custom', path: [name], message, params: { atKey: true, suggestion } });
      }
    },
    { when: ({ issues }) => issues.every(({ path }) => path?.length) },
  )
  .meta({ additionalProperties: false });
