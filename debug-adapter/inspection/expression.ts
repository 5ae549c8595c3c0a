import { LIMITS } from '../../emulator/core/limits';
import type { Type } from '../debuginfo/types';
import type { Datum, Subject } from './datum';
import { Environment } from './environment';
import { needed, valueErrors } from './errors';
import { Evaluator } from './expressions/evaluator';
import { tokenize, type Token } from './expressions/lexer';
import { Parser, type Node } from './expressions/parser';
import type { Format } from './scalar-text';
import type { DescribedFrame } from './stop-view';
import { Value } from './value';

/** A C expression that is parsed once and evaluated often. It never changes the chip. */
export class Expression {
  private readonly text: string;
  private readonly format?: Format;
  private readonly tokens: readonly Token[];
  /** Undefined if its shape depends on which of its names are types. */
  private readonly tree?: Node;

  constructor(source: string) {
    if (source.length > LIMITS.expressionLength)
      throw valueErrors.syntax(source, `it has more than ${LIMITS.expressionLength} characters`);
    const suffix = /,\s*([xdbs])\s*$/.exec(source);
    this.format = suffix?.[1] as Format | undefined;
    this.text = source.slice(0, suffix?.index).trim();
    this.tokens = tokenize(this.text);
    let isOpen = false;
    const tree = this.parse(() => !(isOpen = true));
    this.tree = isOpen ? undefined : tree;
  }

  /** Throws a RequestError. A result that is optimised out or unreadable is a value that says so. */
  evaluate(subject: Subject, frame?: DescribedFrame, format?: Format): Value {
    const datum = this.datumIn(new Environment(subject, frame));
    return new Value({ name: this.text, datum, expression: this.text }, subject, this.format ?? format);
  }

  /** The enumerators of `expected` can be named without their scope. */
  datumIn(environment: Environment, expected?: Type): Datum {
    return needed(() =>
      new Evaluator(environment, { expected }).evaluate(this.tree ?? this.parse((name) => environment.isType(name))),
    );
  }

  private parse(isType: (name: string) => boolean): Node {
    return new Parser(this.text, this.tokens, isType).parse();
  }
}

/** Throws a RequestError that says what is wrong. */
export const parseExpression = (text: string): Expression => new Expression(text);

/** The two sides of `target = value`, or undefined for any other text. */
export function splitAssignment(text: string): [target: string, value: string] | undefined {
  const sign =
    text.length > LIMITS.expressionLength
      ? undefined
      : tokenize(text).find((each) => each.kind === 'sign' && each.text === '=');
  return sign && [text.slice(0, sign.start), text.slice(sign.end)];
}
