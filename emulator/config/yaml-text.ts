/** From the YAML of a scenario to plain data, and from a place in that data back to the text. */
import { Composer, CST, isMap, isNode, isScalar, Lexer, Parser, type Document, type YAMLError } from 'yaml';
import { Tally } from './bulk';
import { markdownFence, shorten, syntaxError, type Diagnostic, type Path, type TextRange } from './diagnostics';

/** Every scalar stays the text that was typed, so that `wait-serial: 1.50` waits for just that. */
const OPTIONS = { schema: 'failsafe', stringKeys: true, logLevel: 'error', resolveKnownTags: false } as const;
/** A value comes with a key, a colon, a dash or a comma, and brackets. */
const SIGNS_PER_VALUE = 4;
const BLANKS: readonly unknown[] = ['space', 'newline', 'comment', 'scalar'];
const MAX_REASON = 200;

export function rangeOf(document: Document, path: Path, atKey = false): TextRange {
  const holder: unknown = document.getIn(path.slice(0, -1), true);
  const pair = isMap(holder) ? holder.items.find(({ key }) => isScalar(key) && key.value === path.at(-1)) : undefined;
  const node: unknown = atKey ? pair?.key : (document.getIn(path, true) ?? pair?.key);
  if (isNode(node) && node.range) return { start: node.range[0], end: node.range[1] };
  return path.length > 0 ? rangeOf(document, path.slice(0, -1)) : { start: 0, end: 0 };
}

const SYNTAX_MESSAGES: Partial<Record<YAMLError['code'], string>> = {
  BLOCK_AS_IMPLICIT_KEY: 'YAML reads a key here. Put a text that holds ": " in quotes, and line the steps up.',
  TAB_AS_INDENT: 'YAML does not allow tabs as indentation. Use spaces.',
};

function syntaxDiagnostic({ pos: [start, end], code, message }: YAMLError): Diagnostic {
  return syntaxError(
    { start, end },
    SYNTAX_MESSAGES[code] ?? `This is not valid YAML: ${shorten(message.split(/\p{Cc}/u)[0], MAX_REASON)}.`,
  );
}

/** The library recurses, and compares each key and alias with all before it, so it gets only what is within limits. */
function readTokens(text: string, tokens: CST.Token[], tally: Tally): void {
  const parser = new Parser();
  let [signs, aliases] = [0, 0];
  for (const lexeme of new Lexer().lex(text)) {
    tally.at(parser.offset);
    tokens.push(...parser.next(lexeme));
    const [type, open] = [CST.tokenType(lexeme), parser.stack.at(-1)];
    if (!BLANKS.includes(type)) tally.check(++signs / SIGNS_PER_VALUE, 'values');
    if (type === 'alias') tally.check(++aliases, 'aliases');
    tally.check(parser.stack.length - 1, 'nesting');
    if (open?.type === 'block-map' || (open?.type === 'flow-collection' && open.start.source === '{'))
      tally.check(open.items.length - 1, 'keysPerObject');
    if (tokens.at(-1)?.type === 'error') break;
  }
  tokens.push(...parser.end());
}

/** Aliases can make data far larger than its text, or circular. */
function countData(data: unknown, tally: Tally, holders: readonly unknown[] = []): void {
  if (holders.includes(data)) tally.refuse('An alias stands inside the value that it names. Write the value out.');
  if (typeof data !== 'object' || data === null) return tally.addValue();
  tally.open();
  for (const value of Object.values(data)) countData(value, tally, [...holders, data]);
  tally.close();
}

type Yaml =
  | { document: Document; data: unknown; refusal?: undefined }
  | { document?: undefined; data?: undefined; refusal: Diagnostic };

export function readYaml(source: string): Yaml {
  // Old line ends and the no-break spaces of pasted text are replaced in place, so that ranges still fit.
  const text = source.replace(/\r(?!\n)/g, '\n').replaceAll('\u00A0', ' ');
  const tokens: CST.Token[] = [];
  const tooMuchText = Tally.refusal(text, (tally) => readTokens(text, tokens, tally));
  if (tooMuchText) return { refusal: tooMuchText };
  const [document, second] = new Composer(OPTIONS).compose(tokens, true, text.length);
  if (document.errors.length > 0) return { refusal: markdownFence(text) ?? syntaxDiagnostic(document.errors[0]) };
  if (second) {
    const [start, end] = second.range;
    return { refusal: syntaxError({ start, end }, 'A scenario is one YAML document. Remove this "---".') };
  }
  const firstAlias = Math.max(0, text.search(/(?<=[\s[,])\*/));
  let data: unknown;
  try {
    data = document.toJS();
  } catch {
    const message = 'A YAML alias is undefined or expands too far. Put a text that starts with * in quotes.';
    return { refusal: syntaxError({ start: firstAlias, end: text.length }, message) };
  }
  const tooMuchData = Tally.refusal(text, (tally) => countData(data, tally.at(firstAlias)));
  return tooMuchData ? { refusal: tooMuchData } : { document, data };
}
