import { callIncrement } from '../../emulator/cpu/windows';
import { passedValue } from '../debuginfo/call-sites';
import { Attribute } from '../debuginfo/constants';
import { unlessDamaged } from '../debuginfo/cursor';
import type { Entry } from '../debuginfo/entry';
import { codeOf, expressionAt, isExpression } from '../debuginfo/lists';
import { absent, Reason, Unavailable, type Location, type RegisterLocation } from '../debuginfo/location';
import { constantBytes, evaluateLocation, type Surroundings } from '../debuginfo/location-expression';
import type { Scope } from '../debuginfo/module';
import { fromBytes } from '../debuginfo/numbers';
import { typeOf } from '../debuginfo/type-reader';
import { arrayOf, pointerTo, type Type } from '../debuginfo/types';
import { isDiscarded } from '../debuginfo/variables';
import type { Frame } from '../execution/unwinder';
import { WINDOW_SIZE } from '../unwinding/cpu-image';
import { addressRegister } from './cpu-registers';
import { ifAvailable, orAbsent, peek, readBits, WORD, type Datum, type Subject } from './datum';

/** An entry value may be worked out from the caller's, and so on up the stack. This many for one variable. */
const MAX_ENTRY_VALUES = 64;
const CALL_LENGTH = 3;

/** Works out where variables are, as one frame sees them. Without a frame it finds those at fixed addresses. */
export class Locator implements Surroundings {
  private isFindingBase = false;
  private isBaseShared = false;

  constructor(
    private readonly subject: Subject,
    private readonly frame?: Frame,
    private readonly scope?: Scope,
    private readonly entryValues = { left: MAX_ENTRY_VALUES },
  ) {}

  datumOf(variable: Entry): Datum {
    return { type: this.withLengths(typeOf(variable)), location: this.locate(variable) };
  }

  locate(variable: Entry): Location {
    this.entryValues.left = MAX_ENTRY_VALUES;
    const holder = variable.holderOf(Attribute.location);
    if (!holder) return constantOf(variable);
    if (isDiscarded(holder)) return absent(Reason.optimisedOut);
    // A list follows a variable from place to place. A lone expression holds only once the prologue has filled it.
    this.isBaseShared = isExpression(holder.value(Attribute.location));
    const location = this.evaluate(holder, Attribute.location);
    this.isBaseShared = false;
    return location;
  }

  /** Runs the expression or list that an attribute holds. `object` starts on the stack. */
  evaluate(entry: Entry, attribute: number, object?: number): Location {
    const location = unlessDamaged(() => {
      const expression = expressionAt(entry, attribute, this.scope?.address);
      return expression ? evaluateLocation(expression, entry.unit, this, object) : absent(Reason.optimisedOut);
    });
    return location ?? absent(Reason.damaged);
  }

  read(address: number, size: number): bigint {
    return fromBytes(peek(address, size, this.subject));
  }

  register(number: number): RegisterLocation {
    const { frame, subject } = this;
    if (!frame || number >= WINDOW_SIZE) return { kind: 'register', read: () => undefined };
    // Until ENTRY has turned the window, the arguments are where the caller put them.
    const index = number + (this.isEntering ? 4 * callIncrement(subject.machine.cpu.core.registers) : 0);
    const isKnown = !this.isEntering || (number >= 2 && index < WINDOW_SIZE);
    return isKnown ? addressRegister(index, subject, frame) : { kind: 'register', read: () => undefined };
  }

  frameBase(): number {
    if (!this.scope || this.isFindingBase) throw new Unavailable(Reason.unknownFrame);
    if (this.isBaseShared && this.isInPrologue(this.scope)) throw new Unavailable(Reason.notSetUp);
    this.isFindingBase = true;
    const location = this.evaluate(this.scope.outermost, Attribute.frame_base);
    this.isFindingBase = false;
    return Number(this.numberAt(location));
  }

  canonicalFrameAddress(): number {
    const address = this.frame?.cfa;
    if (address === undefined) throw new Unavailable(Reason.unknownFrame);
    return address;
  }

  entryValue(of: number | Entry): bigint {
    const { frame, scope, subject, entryValues } = this;
    const isAtEntry = scope && !frame?.isCaller && scope.address === codeOf(scope.outermost)[0]?.address;
    if (isAtEntry && typeof of === 'number') return this.numberAt(this.register(of));
    const caller = entryValues.left-- > 0 ? frame?.caller : undefined;
    const address = caller?.isCaller ? caller.pc - 1 : undefined;
    const outer = address === undefined ? undefined : subject.program.moduleAt(address)?.framesAt(address)[0]?.scope;
    if (!scope || !caller || !outer) throw new Unavailable(Reason.optimisedOut);
    // The caller knows the register by a higher number: that of the return address is the distance.
    const turn = subject.program.instructionAt(caller.pc - CALL_LENGTH).instruction.implicitRegister ?? 0;
    const expression = passedValue(outer, caller.pc, scope.outermost, typeof of === 'number' ? of + turn : of);
    if (!expression) throw new Unavailable(Reason.optimisedOut);
    const around = new Locator(subject, caller, outer, entryValues);
    return this.numberAt(evaluateLocation(expression, outer.outermost.unit, around));
  }

  private get isEntering(): boolean {
    const { frame, subject } = this;
    return !!frame && !frame.isCaller && subject.program.instructionAt(frame.pc).instruction.name === 'entry';
  }

  private isInPrologue({ module, address }: Scope): boolean {
    const symbol = this.frame?.isCaller ? undefined : module.functions.at(address);
    return symbol !== undefined && address < module.bodyOf(symbol);
  }

  /** The result of an expression that computes a number rather than names a place. */
  private numberAt(location: Location): bigint {
    return location.kind === 'memory' ? BigInt(location.address) : readBits({ type: WORD, location }, this.subject);
  }

  /** Gives arrays of variable length the lengths that they have in this frame. */
  private withLengths(type: Type): Type {
    if (type.kind === 'pointer' && !type.isReference) {
      const target = this.withLengths(type.target);
      return target === type.target ? type : pointerTo(target);
    }
    if (type.kind !== 'array') return type;
    const element = this.withLengths(type.element);
    if (element === type.element && !type.bound) return type;
    const { bound } = type;
    return arrayOf(element, bound ? ifAvailable(() => this.lengthOf(bound)) : type.length);
  }

  private lengthOf(subrange: Entry): number {
    const attribute = subrange.has(Attribute.count) ? Attribute.count : Attribute.upper_bound;
    const variable = subrange.reference(attribute);
    const value = variable
      ? readBits({ type: WORD, location: this.locate(variable) }, this.subject)
      : this.numberAt(orAbsent(() => this.evaluate(subrange, attribute)));
    return (Number(value) + (attribute === Attribute.count ? 0 : 1)) >>> 0;
  }
}

function constantOf(variable: Entry): Location {
  const holder = variable.holderOf(Attribute.const_value);
  const raw = holder?.value(Attribute.const_value)?.raw;
  if (!holder || raw === undefined) return absent(Reason.optimisedOut);
  if (raw instanceof Uint8Array) return constantBytes(raw);
  const text = holder.string(Attribute.const_value);
  if (text !== undefined) return constantBytes(new TextEncoder().encode(text));
  return { kind: 'value', bits: BigInt(raw) };
}
