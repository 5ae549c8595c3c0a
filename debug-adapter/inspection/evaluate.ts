import type { Machine } from '../../emulator/machine';
import { errors } from '../errors';
import type { Frame } from '../execution/unwinder';
import { cpuRegisters } from './cpu-registers';
import { blockValue } from './peripheral-registers';
import type { Value } from './value';

const ALIASES = new Map([['sp', 'a1']]);

const findNamed = (values: readonly Value[], name: string): Value | undefined =>
  values.find((value) => value.name === name) ??
  values.find((value) => value.name.toLowerCase() === name.toLowerCase());

/** `$name`, a CPU register or a block, followed by any `.member`. */
export function evaluate(expression: string, machine: Machine, frame?: Frame): Value {
  const text = expression.trim();
  if (!/^\$\w+(\.\w+)*$/.test(text)) throw errors.notAnExpression(text);
  const [first, ...members] = text.slice(1).split('.');
  const roots = [
    ...cpuRegisters(machine.cpu.core.registers, frame),
    ...machine.bus.peripherals.devices.map(blockValue),
  ];
  const root = findNamed(roots, ALIASES.get(first) ?? first);
  if (!root) throw errors.notAnExpression(text);
  return members.reduce((owner, name) => {
    const member = findNamed(owner.children?.() ?? [], name);
    if (!member) throw errors.noSuchMember(owner.expression ?? owner.name, name);
    return member;
  }, root);
}
