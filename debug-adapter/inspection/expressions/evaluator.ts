import { arrayOf, MAX_OBJECT_SIZE, nameOf, pointerTo, sizeOf, VOID, type Type } from '../../debuginfo/types';
import { errors } from '../../errors';
import { addressOf, constant, partOf, referentOf, targetOf, WORD, type Datum, type Subject } from '../datum';
import { findItem, type Environment } from '../environment';
import { valueErrors } from '../errors';
import { memberNamed, mostDerived } from '../members';
import { elementOf, isCharacter, MAX_STRING_LENGTH, readText, sequenceOf, type Sequence } from '../sequences';
import { Arithmetic, truth } from './arithmetic';
import { BOOL, UNSIGNED } from './c-types';
import type { Node, TypeName } from './parser';

const MAX_INDIRECTIONS = 4;

const NULL = constant(pointerTo(VOID), 0);
const KEYWORDS = new Map(Object.entries({ true: constant(BOOL, 1), false: constant(BOOL, 0), NULL, nullptr: NULL }));

const isStringLiteral = (node: Node): boolean => node.kind === 'literal' && node.value.type.kind === 'array';

/** Works out what a parsed expression names. It only peeks. It throws a RequestError, or Unavailable. */
export class Evaluator {
  private readonly subject: Subject;
  private readonly arithmetic: Arithmetic;

  /** The enumerators of `expected` can be named without their scope. */
  constructor(
    private readonly environment: Environment,
    private readonly options: { readonly isTypeOnly?: boolean; readonly expected?: Type } = {},
  ) {
    this.subject = environment.subject;
    this.arithmetic = new Arithmetic(this.subject, options.isTypeOnly);
  }

  evaluate(node: Node): Datum {
    return referentOf(this.evaluateAsDeclared(node), this.subject);
  }

  private evaluateAsDeclared(node: Node): Datum {
    const { arithmetic, environment } = this;
    switch (node.kind) {
      case 'literal':
        return node.value;
      case 'name':
        return this.named(node.name, node.file);
      case 'register':
        return environment.register(node.name) ?? fail(valueErrors.unknownRegister(`$${node.name}`));
      case 'member':
        return (
          this.member(this.evaluate(node.owner), node.name) ?? fail(errors.noSuchMember(node.ownerText, node.name))
        );
      case 'index':
        return this.element(this.evaluate(node.owner), this.evaluate(node.index));
      case 'unary': {
        const operand = this.evaluate(node.operand);
        if (node.operator === '*') return this.target(operand);
        return node.operator === '&' ? arithmetic.addressOf(operand) : arithmetic.unary(node.operator, operand);
      }
      case 'binary':
        return this.binary(node.operator, node.left, node.right);
      case 'choice': {
        const [taken, other] = arithmetic.isTrue(this.evaluate(node.condition))
          ? [node.yes, node.no]
          : [node.no, node.yes];
        return arithmetic.chosen(this.evaluate(taken), this.withoutReading(other));
      }
      case 'cast':
        return this.cast(this.evaluate(node.operand), this.typeOf(node.type));
      case 'sizeof': {
        const type = 'kind' in node.operand ? this.withoutReading(node.operand).type : this.typeOf(node.operand);
        return constant(UNSIGNED, sizeOf(type) ?? fail(valueErrors.wrongType('take the size of', nameOf(type))));
      }
    }
  }

  private withoutReading(node: Node): Datum {
    return new Evaluator(this.environment, { ...this.options, isTypeOnly: true }).evaluate(node);
  }

  private named(name: string, file?: string): Datum {
    const { expected } = this.options;
    const enumerator = expected?.kind === 'integer' && expected.enumerators?.().find((each) => each.name === name);
    if (expected && enumerator) return constant(expected, enumerator.value);
    const found = KEYWORDS.get(name) ?? this.environment.value(name, file);
    return found ?? fail(this.subject.program.app ? valueErrors.unknownName(name) : valueErrors.noSymbols(name));
  }

  /** `.` and `->` are one, as hovers need and as in Rust. */
  private member(owner: Datum, name: string): Datum | undefined {
    const { subject } = this;
    if (owner.view) return findItem(owner.view.fields?.() ?? [], name)?.datum;
    const object = this.pointee(owner.type.kind === 'array' ? this.target(owner) : owner);
    const derived = (): Datum | undefined => {
      const whole = mostDerived(object, subject);
      return whole && memberNamed(whole, name, subject);
    };
    return memberNamed(object, name, subject) ?? derived();
  }

  private pointee(datum: Datum): Datum {
    for (let count = 0; datum.type.kind === 'pointer' && count < MAX_INDIRECTIONS; count++) datum = this.target(datum);
    return datum;
  }

  private target(datum: Datum): Datum {
    const { type } = datum;
    if (type.kind === 'array') return partOf(datum, type.element, 0);
    if (type.kind === 'function') return datum;
    // A plain number, such as a register, points to a word.
    if (type.kind === 'integer') return this.target(this.arithmetic.convert(datum, pointerTo(WORD)));
    if (type.kind !== 'pointer' || (type.target.kind === 'void' && !type.isRust))
      throw valueErrors.wrongType('follow', nameOf(type));
    return targetOf(datum, type, this.subject);
  }

  private element(owner: Datum, index: Datum): Datum {
    const isRustReference = owner.type.isRust && owner.type.prefix.startsWith('&');
    const sequence = sequenceOf(isRustReference ? this.pointee(owner) : owner, this.subject);
    if (!sequence && owner.type.kind !== 'pointer') throw valueErrors.wrongType('index', nameOf(owner.type));
    const first = sequence?.first ?? this.target(owner);
    const number = Number(BigInt.asIntN(32, this.arithmetic.integer(index, 'index with')));
    const isChecked = owner.type.kind === 'record' || addressOf(first) === undefined;
    const length = sequence?.length ?? Infinity;
    if (isChecked && !this.options.isTypeOnly && (number < 0 || number >= length))
      throw valueErrors.undefinedResult(`take element ${number} of ${length}`);
    return elementOf(first, number);
  }

  private binary(operator: string, leftNode: Node, rightNode: Node): Datum {
    const { arithmetic } = this;
    const left = this.evaluate(leftNode);
    if (operator === '&&') return truth(arithmetic.isTrue(left) && arithmetic.isTrue(this.evaluate(rightNode)));
    if (operator === '||') return truth(arithmetic.isTrue(left) || arithmetic.isTrue(this.evaluate(rightNode)));
    const isEquality = operator === '==' || operator === '!=';
    const expected = isEquality ? left.type : this.options.expected;
    const right = new Evaluator(this.environment, { ...this.options, expected }).evaluate(rightNode);
    if (operator === '@') {
      arithmetic.addressOf(left);
      return partOf(left, boundedArray(left.type, Number(arithmetic.integer(right, 'count with'))), 0);
    }
    if (isEquality && (isStringLiteral(leftNode) || isStringLiteral(rightNode)))
      return truth(this.options.isTypeOnly || (this.textOf(left) === this.textOf(right)) === (operator === '=='));
    return arithmetic.binary(operator, left, right);
  }

  /** Undefined for a null pointer. */
  private textOf(datum: Datum): string | undefined {
    const { type } = datum;
    const sequence: Sequence | undefined =
      type.kind === 'pointer' ? { first: this.target(datum) } : sequenceOf(datum, this.subject);
    if (!sequence || !(isCharacter(sequence.first.type) || sizeOf(sequence.first.type) === 1))
      throw valueErrors.wrongType('compare a string with', nameOf(type));
    return addressOf(sequence.first) === 0
      ? undefined
      : readText(sequence, MAX_STRING_LENGTH, this.subject).bytes.join();
  }

  /** A cast to a struct or an array looks at the same bytes in another way. */
  private cast(datum: Datum, type: Type): Datum {
    if (type.kind !== 'record' && type.kind !== 'array') return this.arithmetic.convert(datum, type);
    if (addressOf(datum) === undefined && (sizeOf(type) ?? 0) > (sizeOf(datum.type) ?? 0))
      throw valueErrors.wrongType(`make ${nameOf(type)} of`, nameOf(datum.type));
    return partOf(datum, type, 0);
  }

  private typeOf({ base, derivations }: TypeName): Type {
    const start =
      'kind' in base
        ? base
        : (this.environment.type(base.name, base.keyword) ?? fail(valueErrors.unknownType(base.name)));
    return derivations.reduce((type: Type, step) => (step === '*' ? pointerTo(type) : boundedArray(type, step)), start);
  }
}

function boundedArray(element: Type, length: number): Type {
  if (length < 0 || length * (sizeOf(element) || 1) > MAX_OBJECT_SIZE)
    throw valueErrors.undefinedResult(`make an array of ${length} elements`);
  return arrayOf(element, length);
}

function fail(error: Error): never {
  throw error;
}
