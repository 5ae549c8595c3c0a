/** Quick fixes. A change of settings is tried first, and offered only if it leaves fewer problems. */
import { stripComments } from 'jsonc-parser';
import { CodeActionKind, type CodeAction, type Range } from 'vscode-languageserver';
import { padFacts } from '../../../emulator/chip/pads';
import { parseConfig } from '../../../emulator/config/config';
import { quote, type Diagnostic } from '../../../emulator/config/diagnostics';
import { applyEdits, readEditable, textChange, type ConfigEdit } from '../../../emulator/config/edit';
import { movePin } from '../../../emulator/config/pin-edits';
import { offerPads } from '../../../emulator/config/pin-proposals';
import { parsePin } from '../../../emulator/config/values';
import { valuesAt } from './candidates';
import type { ConfigDocument } from './config-document';
import { wizardCommand } from './links';

const MAX_CHOICES = 8;
const MAX_MOVES = 2;
/** A selection may cover any number, and each costs several runs of the checks. */
const MAX_DIAGNOSTICS = 4;

/** The title, and the whole text afterwards. */
type Fix = readonly [title: string, text: string];

const MOVABLE = /-pin$|^(?:input-only-pad|wrong-pad)$/;

/** Settings that make a warning moot. */
const SETTINGS: Readonly<Record<string, [string, ConfigEdit]>> = {
  'psram-pin': ['Say that the board has no PSRAM', { path: ['board', 'psramMB'], value: 0 }],
  'adc2-with-wifi': ['Say that the firmware does not use Wi-Fi', { path: ['wifi'], value: false }],
};

/** These work on a text that cannot be read yet. */
function textFixes(text: string, { code, start, end, suggestion, message }: Diagnostic): Fix[] {
  if (code === 'empty-file') return [['Start the file', applyEdits(text, [{ path: ['version'], value: 1 }])]];
  if (suggestion !== undefined)
    return [[`Change to ${quote(suggestion)}`, text.slice(0, start) + JSON.stringify(suggestion) + text.slice(end)]];
  if (code !== 'syntax' || !message.startsWith('A comma is missing')) return [];
  const before = stripComments(text.slice(0, start), ' ').trimEnd().length;
  return [['Add the comma', `${text.slice(0, before)},${text.slice(before)}`]];
}

function moves(config: ConfigDocument, { code, path: [section, key] }: Diagnostic): [string, ConfigEdit[]][] {
  const from = section === 'pins' && MOVABLE.test(code) ? padFacts(parsePin(key) ?? -1) : undefined;
  if (!from) return [];
  const draft = config.draft();
  const others = Object.entries(draft.pins ?? {}).filter(([name]) => name !== from.name);
  return offerPads({ ...draft, pins: Object.fromEntries(others) }, draft.pins?.[from.name]?.function ?? 'input')
    .filter(({ pad }) => pad !== from)
    .slice(0, MAX_MOVES)
    .map(({ pad }) => [`Move to ${pad.name}`, movePin(config.data, from, pad)]);
}

function settingFixes(config: ConfigDocument, diagnostic: Diagnostic): [string, ConfigEdit[]][] {
  const { code, path, atKey, suggestion } = diagnostic;
  const fixes = moves(config, diagnostic);
  if (code in SETTINGS) fixes.push([SETTINGS[code][0], [SETTINGS[code][1]]]);
  const isAboutValue = !atKey && suggestion === undefined && /^(?:invalid-|missing-key)/.test(code);
  const choices = isAboutValue ? valuesAt(config, path) : [];
  if (choices.length <= MAX_CHOICES)
    for (const { value } of choices) fixes.push([`Set ${quote(path.at(-1))} to ${quote(value)}`, [{ path, value }]]);
  const isRemovable = !/^(?:missing-key|repeated-|newer-version)/.test(code) && path.length > 0;
  if (isRemovable) fixes.push([`Remove ${typeof path.at(-1) === 'string' ? quote(path.at(-1)) : 'this'}`, [{ path }]]);
  return fixes;
}

function fixesFor(config: ConfigDocument, diagnostic: Diagnostic): Fix[] {
  const text = config.document.getText();
  if (readEditable(text).refusal) return textFixes(text, diagnostic);
  const { length: before } = parseConfig(text).diagnostics;
  const edited = settingFixes(config, diagnostic).map(([title, edits]): Fix => [title, applyEdits(text, edits)]);
  return [
    ...textFixes(text, diagnostic),
    ...edited.filter(([, after]) => parseConfig(after).diagnostics.length < before),
  ];
}

export function codeActions(config: ConfigDocument, range: Range): CodeAction[] {
  const { document } = config;
  const [start, end] = [document.offsetAt(range.start), document.offsetAt(range.end)];
  const touched = config.diagnostics().filter((each) => each.start <= end && start <= each.end);
  return touched.slice(0, MAX_DIAGNOSTICS).flatMap((diagnostic) => {
    const common = { kind: CodeActionKind.QuickFix, diagnostics: [config.toLsp(diagnostic)] };
    const actions = fixesFor(config, diagnostic).map(([title, after]): CodeAction => {
      const change = textChange(document.getText(), after);
      const edit = { changes: { [document.uri]: [{ range: config.range(change), newText: change.text }] } };
      return { ...common, title, edit, isPreferred: title.startsWith('Change to') };
    });
    const command = wizardCommand(config, diagnostic.path);
    return command ? [...actions, { ...common, title: command.title, command }] : actions;
  });
}
