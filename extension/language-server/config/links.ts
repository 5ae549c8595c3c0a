import { getNodePath, type Node } from 'jsonc-parser';
import type { Command, DocumentLink } from 'vscode-languageserver';
import { findEfuseField } from '../../../emulator/chip/efuses';
import { padFacts } from '../../../emulator/chip/pads';
import type { Path } from '../../../emulator/config/diagnostics';
import { parsePin } from '../../../emulator/config/values';
import { WIZARD_COMMANDS } from '../protocol';
import type { ConfigDocument } from './config-document';
import { shapeAt } from './schema-walk';

/** Only names of ours are selected, never the user's text. */
function wizardOf([section, entry = '']: Path): [keyof typeof WIZARD_COMMANDS, string | undefined] | undefined {
  if (section === 'pins') return ['Pin', padFacts(parsePin(entry) ?? -1)?.name];
  if (section === 'board') return ['Pin', section];
  if (section === 'clocks') return ['Clock', shapeAt({}, [section, entry]) && String(entry)];
  return section === 'efuses' ? ['eFuse', findEfuseField(String(entry))?.name] : undefined;
}

/** Opens the wizard for a place in the file. */
export function wizardCommand({ document: { uri }, features }: ConfigDocument, path: Path): Command | undefined {
  const [wizard, target] = wizardOf(path) ?? [];
  if (wizard === undefined || !features.commands) return undefined;
  const title = `Open ${target === undefined ? '' : `${target} in `}the ${wizard} Wizard`;
  return { title, command: WIZARD_COMMANDS[wizard], arguments: target === undefined ? [uri] : [uri, target] };
}

export function commandLink({ command, arguments: given }: Command): string {
  // VS Code decodes a link's arguments more than once, and a bracket would end a link in Markdown.
  const json = JSON.stringify(given).replace(/[%()]/g, (mark) => `\\u00${mark.charCodeAt(0).toString(16)}`);
  return `command:${command}?${encodeURIComponent(json)}`;
}

const propertiesOf = (node?: Node): Node[] => (node?.type === 'object' ? (node.children ?? []) : []);

/** On the key of each section, pin, clock and eFuse. */
export function wizardLinks(config: ConfigDocument): DocumentLink[] {
  const sections = propertiesOf(config.root);
  const entries = sections.flatMap(({ children = [] }) =>
    children[0].value === 'board' ? [] : propertiesOf(children[1]),
  );
  return [...sections, ...entries].flatMap(({ children: [key] = [] }) => {
    const command = wizardCommand(config, getNodePath(key));
    const range = config.range({ start: key.offset + 1, end: key.offset + Math.max(1, key.length - 1) });
    return command ? [{ range, target: commandLink(command), tooltip: command.title }] : [];
  });
}
