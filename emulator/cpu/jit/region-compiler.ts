import { Reach } from '../access-profile';
import { Exit } from './abi';
import { analyseFlow, loopOf, type FlowNode } from './control-flow';
import { BAIL, EmittingDatapath, LEAVE } from './emitting-datapath';
import { Local, NOTHING_KNOWN, type FunctionWriter } from './function-writer';
import type { Block, Region } from './region';
import { get, I32, ltSigned, NO_RESULT, not, Op, sub, tee, type Code, type Value } from './wasm';
import { fastPathOf, overflows } from './window-code';

/** An innermost loop, and the registers that it keeps out of memory. */
interface TightLoop {
  readonly deferred: number;
}

/** Writes one region as nested blocks and loops. */
export class RegionCompiler {
  private readonly datapath: EmittingDatapath;
  private readonly tightLoops = new Map<FlowNode, TightLoop>();

  constructor(
    private readonly writer: FunctionWriter,
    private readonly region: Region,
    /** Writes a jump to an address outside the region. */
    private readonly transferTo: (target: Value) => void,
  ) {
    this.datapath = new EmittingDatapath(writer, region.literalAt);
  }

  write(): void {
    this.writer.knowledge = NOTHING_KNOWN;
    this.writeTree(analyseFlow(this.region.blocks, this.region.entry));
  }

  /** A node and all that it dominates. */
  private writeTree(node: FlowNode): void {
    const { writer } = this;
    if (node.latches.length === 0) return this.writeNested(node);
    const loop = this.prepareLoop(node);
    if (loop) writer.open(Op.block, I32, loop);
    writer.open(Op.loop, NO_RESULT, node.latches);
    this.writeNested(node);
    writer.close();
    if (!loop) return;
    writer.emit([Op.unreachable]);
    writer.close();
    writer.storeSlots(loop.deferred);
    writer.branch(BAIL);
  }

  private writeNested(node: FlowNode): void {
    const { writer } = this;
    for (const merge of node.merges.toReversed()) writer.open(Op.block, NO_RESULT, merge);
    this.writeBlock(node.block, this.tightLoops.get(node));
    const { knowledge } = writer;
    this.writeEnding(node);
    for (const merge of node.merges) {
      writer.close();
      writer.knowledge = knowledge;
      this.writeTree(merge);
    }
  }

  /** Loads the registers that a loop names ahead of it, so that it carries them in locals. */
  private prepareLoop(header: FlowNode): TightLoop | undefined {
    const members = [...loopOf(header)];
    const instructions = members.flatMap(({ block }) => block.instructions);
    let deferred = 0;
    for (const { decoded } of instructions) {
      const { operands, flow, transfer } = decoded.instruction;
      const values = [decoded.a, decoded.b, decoded.c];
      operands.forEach(({ kind }, index) => kind === 'register' && this.writer.read(values[index]));
      // A register that this guess misses is simply stored each time.
      if (operands[0]?.kind === 'register' && !flow && transfer?.direction !== 'store') deferred |= 1 << decoded.a;
    }
    const isInnermost = members.every((node) => node === header || node.latches.length === 0);
    if (!isInnermost || instructions.some(({ reach }) => reach === Reach.Devices)) return undefined;
    const loop = { deferred };
    for (const node of members) this.tightLoops.set(node, loop);
    return loop;
  }

  private writeBlock({ pc, instructions }: Block, loop: TightLoop | undefined): void {
    const { writer, datapath: x } = this;
    writer.beginBlock();
    writer.deferred = loop?.deferred ?? 0;
    x.beginBlock(pc, instructions.length, loop ?? BAIL);
    x.exit(Exit.OutOfBudget, ltSigned(tee(Local.budget, sub(get(Local.budget), instructions.length)), 0));
    for (const { pc, decoded, reach } of instructions) {
      x.pc = pc;
      x.reach = reach;
      if (decoded.reach > writer.checkedReach) {
        x.exit(Exit.Overflow, overflows(decoded.reach));
        writer.checkedReach = decoded.reach;
      }
      // A far call loads its target from a literal just before.
      const knownTarget = decoded.instruction.name.startsWith('callx') ? writer.constantIn(decoded.a) : undefined;
      if (decoded.compute) decoded.compute(x, decoded.a, decoded.b, decoded.c, decoded.d);
      else fastPathOf(decoded)?.(x, writer, decoded);
      x.target = knownTarget ?? x.target;
      x.cyclesLeftInBlock--;
    }
    writer.writeBack();
  }

  private writeEnding(node: FlowNode): void {
    const { condition } = this.datapath;
    const [taken, next] = node.block.successors;
    if (taken === undefined) return this.writeFarEnding(node.block);
    if (!condition || taken === next) return this.goTo(node, taken);
    // The side that is a plain branch goes first, which keeps the nesting shallow.
    const swaps = this.isInline(node, taken) && !this.isInline(node, next);
    this.goToIf(node, swaps ? next : taken, swaps ? not(condition) : condition);
    this.goTo(node, swaps ? taken : next);
  }

  private writeFarEnding({ instructions }: Block): void {
    const { pc, decoded } = instructions[instructions.length - 1];
    const { target = pc + decoded.length, needsDispatcher } = this.datapath;
    if (decoded.instruction.changesWindowRules) return this.writer.leave(LEAVE, target);
    if (needsDispatcher) this.writer.leave(LEAVE, target, needsDispatcher);
    this.transferTo(target);
  }

  /** Whether the successor is written where the edge to it is, because no other leads there. */
  private isInline(node: FlowNode, address: number): boolean {
    const successor = node.edges.get(address);
    return successor !== undefined && successor.order > node.order && successor.forwardPredecessors.length === 1;
  }

  private goToIf(node: FlowNode, address: number, condition: Code): void {
    const { writer } = this;
    const { knowledge } = writer;
    writer.emit(condition);
    writer.open(Op.if, NO_RESULT);
    this.goTo(node, address);
    writer.close();
    writer.knowledge = knowledge;
  }

  private goTo(node: FlowNode, address: number): void {
    const successor = node.edges.get(address);
    const loop = this.tightLoops.get(node);
    if (loop && (!successor || this.tightLoops.get(successor) !== loop)) this.writer.storeSlots(loop.deferred);
    if (!successor) this.transferTo(address);
    else if (this.isInline(node, address)) this.writeTree(successor);
    else this.writer.branch(successor.order > node.order ? successor : successor.latches);
  }
}
