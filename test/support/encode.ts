import { instructionLength } from '../../emulator/cpu/decoder';
import { INSTRUCTIONS } from '../../emulator/cpu/instructions/table';

const BY_NAME = new Map(INSTRUCTIONS.map((instruction) => [instruction.name, instruction]));

/** The bytes of an instruction. Targets are offsets from the instruction. */
export function encode(name: string, ...values: number[]) {
  const instruction = BY_NAME.get(name);
  if (instruction?.operands.length !== values.length)
    throw new Error(`No instruction ${name} with ${values.length} operands.`);
  let word = instruction.opcode;
  instruction.operands.forEach(({ bits, decode }, index) => {
    // Counts through the subsets of the operand's bits, from both ends at once.
    let subset = 0;
    while (decode(subset) !== values[index] && decode(subset ^ bits) !== values[index]) {
      subset = (subset - bits) & bits;
      if (subset === 0) throw new Error(`${name} cannot encode ${values[index]}.`);
    }
    word |= decode(subset) === values[index] ? subset : subset ^ bits;
  });
  return [word & 0xff, (word >> 8) & 0xff, word >> 16].slice(0, instructionLength(word));
}

/** The bytes of instructions written as `movi a2, 5; j -3`. */
export function code(text: string) {
  const lines = text
    .split(/[;\n]/)
    .map((line) => line.trim())
    .filter(Boolean);
  return Uint8Array.from(
    lines.flatMap((line) => {
      const [name, ...operands] = line.split(/[\s,]+/);
      return encode(name, ...operands.map((operand) => Number(operand.replace(/^a/, ''))));
    }),
  );
}
