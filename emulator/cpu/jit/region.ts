import { Reach } from '../access-profile';
import type { Decoded } from '../decoder';
import { MAX_BLOCK_LENGTH } from './abi';

export interface PlacedInstruction {
  readonly pc: number;
  readonly decoded: Decoded;
  /** For a load or store. One that reaches devices may end the slice, so it ends its block. */
  readonly reach: Reach;
}

/** Straight-line code. */
export interface Block {
  readonly pc: number;
  readonly instructions: readonly PlacedInstruction[];
  /** The addresses at which it may go on, where those are known. */
  readonly successors: readonly number[];
}

/** The code that can be reached from `entry` without a call, a return or a change of window. */
export interface Region {
  readonly entry: number;
  /** By address. A successor that is not among them is a way out of the region. */
  readonly blocks: ReadonlyMap<number, Block>;
  /** In instructions. */
  readonly size: number;
  readonly literalAt: (address: number) => number;
}

/** What region discovery may know about the code. */
export interface CodeSource {
  /** Undefined where the interpreter has to take over. */
  compilable(pc: number): Decoded | undefined;
  startsRegion(pc: number): boolean;
  reachOf(pc: number): Reach;
  /** For a literal of an instruction that `compilable` has passed. */
  readonly literalAt: (address: number) => number;
}

const MAX_INSTRUCTIONS = 300;
/** Up to this size a region repeats the code of others, to save a dispatch. */
const MAX_OVERLAPPING = 80;

export const opensFrame = ({ instruction }: Decoded): boolean => instruction.name === 'entry';

function branchTarget({ pc, decoded }: PlacedInstruction): number | undefined {
  const index = decoded.instruction.operands.findIndex(({ kind }) => kind === 'target');
  return index < 0 ? undefined : pc + [decoded.a, decoded.b, decoded.c][index];
}

function successorsOf(placed: PlacedInstruction): number[] {
  const { flow, changesWindowRules } = placed.decoded.instruction;
  const target = branchTarget(placed);
  const next = placed.pc + placed.decoded.length;
  if (target !== undefined) return flow === 'branch' ? [target, next] : [target];
  return flow || changesWindowRules ? [] : [next];
}

export function discoverRegion(entry: number, source: CodeSource): Region {
  const found = new Map<number, PlacedInstruction>();
  const leaders = new Set([entry]);
  // A set visits what is added to it on the way, which makes this breadth first.
  for (const leader of leaders) {
    for (let pc = leader; found.size < MAX_INSTRUCTIONS;) {
      if (found.has(pc)) {
        leaders.add(pc);
        break;
      }
      if (found.size > MAX_OVERLAPPING && source.startsRegion(pc)) break;
      const decoded = source.compilable(pc);
      if (!decoded || (opensFrame(decoded) && pc !== entry)) break;
      const placed = {
        pc,
        decoded,
        reach: decoded.instruction.transfer ? source.reachOf(pc) : Reach.MainRam,
      };
      found.set(pc, placed);
      const successors = successorsOf(placed);
      if (decoded.instruction.flow || successors.length === 0) {
        for (const successor of successors) leaders.add(successor);
        break;
      }
      pc = successors[0];
    }
  }
  return { entry, blocks: cutIntoBlocks(found, leaders), size: found.size, literalAt: source.literalAt };
}

function cutIntoBlocks(found: ReadonlyMap<number, PlacedInstruction>, leaders: Set<number>): Map<number, Block> {
  const blocks = new Map<number, Block>();
  for (const leader of leaders) {
    const instructions: PlacedInstruction[] = [];
    for (let placed = found.get(leader); placed;) {
      instructions.push(placed);
      const successors = successorsOf(placed);
      blocks.set(leader, { pc: leader, instructions, successors });
      if (placed.decoded.instruction.flow || successors.length === 0) break;
      if (instructions.length === MAX_BLOCK_LENGTH || placed.reach === Reach.Devices) leaders.add(successors[0]);
      placed = leaders.has(successors[0]) ? undefined : found.get(successors[0]);
    }
  }
  return blocks;
}
