import { createScanner, findNodeAtLocation, getLocation, type Node } from 'jsonc-parser';
import { CompletionItemKind, InsertTextFormat, type CompletionItem } from 'vscode-languageserver';
import type { Path, TextRange } from '../../../emulator/config/diagnostics';
import { keysAt, valuesAt, type Candidate } from './candidates';
import type { ConfigDocument } from './config-document';
import { shapeAt, type Shape } from './schema-walk';

const SUGGEST_AGAIN = { title: 'Suggest', command: 'editor.action.triggerSuggest' };

interface Token extends TextRange {
  readonly text: string;
}

/** Without white space. */
function* tokensOf(text: string): Generator<Token> {
  const scanner = createScanner(text);
  while (scanner.getPosition() < text.length) {
    scanner.scan();
    const [start, end] = [scanner.getTokenOffset(), scanner.getPosition()];
    if (text.slice(start, end).trim() !== '') yield { start, end, text: text.slice(start, end) };
  }
}

const isComment = ({ text }: Token): boolean => /^\/[/*]/.test(text);

/** The word or text that a completion replaces, and the first character after it. Undefined inside a comment. */
function surroundings(text: string, offset: number): { span: TextRange; next: string } | undefined {
  let span = { start: offset, end: offset };
  for (const token of tokensOf(text)) {
    const isAtCursor = token.start < offset && offset <= token.end;
    if (isComment(token)) {
      if (isAtCursor && (offset < token.end || token.text[1] === '/')) return undefined;
    } else if (token.start <= offset && offset <= token.end && !/^[{}[\]:,]$/.test(token.text)) {
      // A text with no closing quote runs to the end of the line, which is not all its own.
      const isOpen = token.text[0] === '"' && !/^"[^,:{}]*"$/.test(token.text);
      span = { start: token.start, end: isOpen ? offset : token.end };
      if (isOpen) return { span, next: text.slice(offset).trimStart()[0] ?? '' };
    } else if (token.start >= offset) {
      return { span, next: token.text[0] };
    }
  }
  return { span, next: '' };
}

/** A value's brackets, with the cursor inside. */
function skeleton(shape: Shape | undefined, cursor: string): string {
  return shape?.type === 'object' ? `{ ${cursor} }` : shape?.type === 'array' ? `[${cursor}]` : cursor;
}

function otherKeys(root: Node | undefined, holder: Path, { start }: TextRange): string[] {
  // In a half-typed file the path can lead to something other than the object at the cursor.
  const node = root && findNodeAtLocation(root, [...holder]);
  const properties = node?.type === 'object' ? (node.children ?? []) : [];
  return properties.flatMap(({ offset, children }) => (offset === start ? [] : [String(children?.[0].value)]));
}

export function complete(config: ConfigDocument, offset: number): CompletionItem[] {
  const around = config.root && surroundings(config.text, offset);
  if (!around) return [];
  const { span, next } = around;
  // What is being typed may be no JSON yet, so an empty text stands in for it.
  const { path, isAtPropertyKey } = getLocation(`${config.text.slice(0, span.start)}""`, span.start + 1);
  const isQuoted = config.text[span.start] === '"' && span.end > span.start;

  const { snippets, labelDetails, commands } = config.features;
  const literal = (text: string): string => (snippets ? text.replace(/[$\\]/g, '\\$&') : text);

  const item = ({ value, detail, warning }: Candidate, index: number, tail = ''): CompletionItem => ({
    label: String(value),
    kind: isAtPropertyKey ? CompletionItemKind.Property : CompletionItemKind.EnumMember,
    labelDetails: warning === undefined || !labelDetails ? undefined : { description: 'warning' },
    detail,
    documentation: warning,
    sortText: String(index).padStart(3, '0'),
    filterText: isQuoted ? `"${value}"` : String(value),
    insertTextFormat: snippets ? InsertTextFormat.Snippet : InsertTextFormat.PlainText,
    textEdit: { range: config.range(span), newText: literal(JSON.stringify(value)) + tail },
    command: tail === '' || !commands ? undefined : SUGGEST_AGAIN,
  });

  if (!isAtPropertyKey) return valuesAt(config, path).map((each, index) => item(each, index));
  const holder = path.slice(0, -1);
  return keysAt(config, holder, otherKeys(config.root, holder, span)).map((each, index) => {
    const value = skeleton(shapeAt(config.data, [...holder, String(each.value)]), snippets ? '$1' : '');
    return item(each, index, next === ':' ? '' : `: ${value}${next === '"' ? ',' : ''}`);
  });
}
