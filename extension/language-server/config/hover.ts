import { getNodePath } from 'jsonc-parser';
import type { Hover } from 'vscode-languageserver';
import { findEfuseField, type EfuseField } from '../../../emulator/chip/efuses';
import { padFacts, type PadFacts } from '../../../emulator/chip/pads';
import { resolveClocks } from '../../../emulator/config/clock-plan';
import type { Config } from '../../../emulator/config/config';
import type { Path } from '../../../emulator/config/diagnostics';
import { rangeOf } from '../../../emulator/config/json-tree';
import { identifierOf } from '../../../emulator/config/labels';
import { parsePin } from '../../../emulator/config/values';
import { describeBits, describeValues, escapeText, markdown } from '../markdown';
import type { ConfigDocument } from './config-document';
import { commandLink, wizardCommand } from './links';
import { describeRoute, isTerminal, ownFunctions } from './pad-text';
import { shapeAt } from './schema-walk';

type Paragraphs = (string | false | undefined)[];

function aboutPad(pad: PadFacts, { pins }: Config): Paragraphs {
  const label = pins?.[pad.name]?.label;
  const own = ownFunctions(pad).map((name) => `\`${name}\``);
  const { inputEnabled, pull } = pad.atReset;
  return [
    `**${pad.name}**${label ? `: ${escapeText(label)}` : ''}`,
    `${pad.inputOnly ? 'Input only' : 'Input and output'}${pad.isRtc ? ', and an RTC pad' : ''}. ` +
      `At reset: input ${inputEnabled ? 'on' : 'off'}, ${pull ? `pulled ${pull}` : 'no pull'}.`,
    own.length > 0 && `Without the matrix: ${own.join(', ')}`,
  ];
}

/** It never repeats the setting, which may be a secret. */
function aboutEfuse({
  name,
  description,
  block,
  bit,
  width,
  values,
  writeProtection,
  isOnlyStored,
}: EfuseField): Paragraphs {
  const place = `BLOCK${block}, bit${width > 1 ? 's' : ''} ${describeBits(bit, width)}`;
  return [
    `**${escapeText(name)}**: ${escapeText(description)}`,
    `${place}${writeProtection === undefined ? '' : `, locked by bit ${writeProtection} of \`WR_DIS\``}`,
    describeValues(values),
    isOnlyStored && 'The emulator stores it, and does not act on it.',
  ];
}

function hertz(hz: number): string {
  const [scale, unit] = hz >= 1e6 ? [1e6, 'MHz'] : hz >= 1e3 ? [1e3, 'kHz'] : [1, 'Hz'];
  return `${Number((hz / scale).toPrecision(7))} ${unit}`;
}

function aboutClock(name: unknown, { clocks = {} }: Config): string | undefined {
  const { hz, apll } = resolveClocks(clocks);
  if (name === 'cpu') return clocks.cpu && `CPU\\_CLK is **${hertz(hz.cpu)}**, and APB\\_CLK **${hertz(hz.apb)}**.`;
  if (name === 'apll' && apll)
    return `It gives **${hertz(apll.hz)}** with sdm0 ${apll.sdm0}, sdm1 ${apll.sdm1}, sdm2 ${apll.sdm2} and odiv ${apll.odiv}.`;
  const isPlanned = (name === 'refTick' || name === 'slow' || name === 'fast') && clocks[name];
  return isPlanned ? `It runs at **${hertz(hz[name])}**.` : undefined;
}

function about(config: ConfigDocument, path: Path, value: unknown, isKey: boolean): Paragraphs {
  const [section, entry, key] = path;
  const draft = config.draft();
  const pad = padFacts(parsePin(section === 'pins' ? entry : !isKey && isTerminal(path) ? value : undefined) ?? -1);
  if (pad && (section === 'board' || key === undefined)) return aboutPad(pad, draft);
  const field = section === 'efuses' && key === undefined ? findEfuseField(String(entry)) : undefined;
  if (field) return aboutEfuse(field);
  const plan = pad && draft.pins?.[pad.name];
  if (key === 'function' && !isKey && plan?.function)
    return [`\`${plan.function}\`: ${describeRoute(plan.function, pad)}`];
  const macro = key === 'label' && identifierOf(plan?.label ?? '');
  const description = shapeAt(config.data, path)?.description;
  return [
    description && escapeText(description),
    macro && `In C it is \`${macro}_PIN\`.`,
    section === 'clocks' && aboutClock(entry, draft),
  ];
}

export function hoverInConfig(config: ConfigDocument, offset: number): Hover | undefined {
  const token = config.tokenAt(offset);
  if (!token) return undefined;
  const path = getNodePath(token);
  const isKey = token.parent?.type === 'property' && token.parent.children?.[0] === token;
  const paragraphs = about(config, path, token.value, isKey).filter(Boolean);
  if (paragraphs.length === 0) return undefined;
  // The keys above this depth are links themselves, which the editor adds to the hover.
  const wizard = isKey && path.length <= (path[0] === 'board' ? 1 : 2) ? undefined : wizardCommand(config, path);
  const link = wizard && `[${escapeText(wizard.title)}](${commandLink(wizard)})`;
  return { contents: markdown([...paragraphs, link]), range: config.range(rangeOf(token)) };
}
