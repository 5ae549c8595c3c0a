// The messages that every wizard has. A wizard's own messages travel inside `own`, and have a schema of their own.
import * as z from 'zod';
import type { PageProtocol } from '../common/page-protocol';

const documentSchema = z.object({
  type: z.literal('document'),
  uri: z.string(),
  /** Its path within the workspace. */
  name: z.string(),
  /** Absent if the file cannot be opened. */
  text: z.string().optional(),
  isDirty: z.boolean(),
  canUndo: z.boolean(),
  canRedo: z.boolean(),
});

const own = z.object({ type: z.literal('own'), message: z.unknown() });

const toPage = z.discriminatedUnion('type', [
  documentSchema,
  z.object({ type: z.literal('select'), target: z.string() }),
  own,
]);

/** Each is `esp32s2.NAME`, and is given the file. */
const FILE_COMMANDS = [
  'configurePins',
  'configureClocks',
  'configureEfuses',
  'applyToSdkconfig',
  'generateHeader',
] as const;
const offset = z.int().nonnegative();
const path = z.array(z.union([z.string(), offset])).min(1);

const toHost = z.discriminatedUnion('type', [
  z.object({
    type: z.literal('edit'),
    edits: z
      .array(z.object({ path: path.readonly(), value: z.json().optional(), renameTo: z.string().optional() }))
      .readonly(),
  }),
  z.object({ type: z.literal(['undo', 'redo', 'save']) }),
  z.object({ type: z.literal('reveal'), start: offset, end: offset }),
  z.object({ type: z.literal('command'), name: z.literal(FILE_COMMANDS) }),
  own,
]);

export type DocumentState = z.output<typeof documentSchema>;
export type ToWizardPage = z.output<typeof toPage>;
export type ToWizardHost = z.output<typeof toHost>;
export type FileCommand = (typeof FILE_COMMANDS)[number];

export const wizardProtocol = (page: string): PageProtocol<ToWizardPage, ToWizardHost> => ({ page, toPage, toHost });

/** What a page saves, from which its panel is restored after a reload of the window. */
export const savedStateSchema = z.object({ uri: z.string().optional(), view: z.unknown().optional() });
