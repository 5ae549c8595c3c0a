import { BUDGET_ADDRESS } from '../registers';
import { Exit, EXIT_ADDRESS } from './abi';
import { analyseFlow, loopOf, type FlowNode } from './control-flow';
import { BAIL, EmittingDatapath, LEAVE } from './emitting-datapath';
import { FunctionWriter, Local, LOCAL_COUNT } from './function-writer';
import { opensFrame, type Block } from './region';
import {
  and,
  code,
  get,
  I32,
  load,
  ltSigned,
  NO_RESULT,
  not,
  Op,
  set,
  store,
  sub,
  tee,
  type Code,
  type WasmFunction,
} from './wasm';
import { fastPathOf, findBusyGroups } from './window-code';

const storeBudget = store(BUDGET_ADDRESS, get(Local.budget));

/** Writes a region as one function, which takes the window's offset and returns the next PC. */
export class RegionCompiler {
  private readonly writer = new FunctionWriter();
  private readonly datapath: EmittingDatapath;

  constructor(literalAt: (address: number) => number) {
    this.datapath = new EmittingDatapath(this.writer, literalAt);
  }

  compile(blocks: ReadonlyMap<number, Block>, entry: number): WasmFunction {
    const { writer } = this;
    const root = analyseFlow(blocks, entry);
    const reachesUp = [...blocks.values()].some(({ instructions }) =>
      instructions.some(({ decoded }) => decoded.reach > 0),
    );
    writer.emit(set(Local.budget, load(BUDGET_ADDRESS)));
    if (reachesUp && !opensFrame(root.block.instructions[0].decoded)) writer.emit(findBusyGroups);
    writer.open(Op.block, I32, BAIL);
    writer.open(Op.block, I32, LEAVE);
    this.writeTree(root);
    writer.emit([Op.unreachable]);
    writer.close();
    writer.emit([...storeBudget, Op.return]);
    writer.close();
    writer.emit([Op.localSet, Local.address, ...store(EXIT_ADDRESS, get(Local.address)), ...storeBudget, ...code(0)]);
    return { locals: LOCAL_COUNT, body: writer.bytes };
  }

  /** A node and all that it dominates. */
  private writeTree(node: FlowNode): void {
    const { writer } = this;
    const isLoop = node.latches.length > 0;
    if (isLoop) {
      this.preload(node);
      writer.open(Op.loop, NO_RESULT, node.latches);
    }
    for (const merge of node.merges.toReversed()) writer.open(Op.block, NO_RESULT, merge);
    this.writeBlock(node.block);
    const { knowledge } = writer;
    this.writeEnding(node);
    for (const merge of node.merges) {
      writer.close();
      writer.knowledge = knowledge;
      this.writeTree(merge);
    }
    if (isLoop) writer.close();
  }

  /** Loads the registers that a loop names ahead of it, so that it carries them in locals. */
  private preload(header: FlowNode): void {
    for (const { block } of loopOf(header)) {
      for (const { decoded } of block.instructions) {
        const values = [decoded.a, decoded.b, decoded.c];
        decoded.instruction.operands.forEach(
          ({ kind }, index) => kind === 'register' && this.writer.read(values[index]),
        );
      }
    }
  }

  private writeBlock({ pc, instructions }: Block): void {
    const { writer, datapath: x } = this;
    x.pc = pc;
    x.cyclesLeftInBlock = instructions.length;
    x.condition = x.target = undefined;
    x.exit(Exit.OutOfBudget, ltSigned(tee(Local.budget, sub(get(Local.budget), instructions.length)), 0));
    for (const { pc, decoded, reachesDevices } of instructions) {
      x.pc = pc;
      x.reachesDevices = reachesDevices;
      if (decoded.reach > writer.checkedReach) {
        x.exit(Exit.Overflow, and(get(Local.busy), (1 << decoded.reach) - 1));
        writer.checkedReach = decoded.reach;
      }
      if (decoded.compute) decoded.compute(x, decoded.a, decoded.b, decoded.c, decoded.d);
      else fastPathOf(decoded)?.(x, writer, decoded);
      x.cyclesLeftInBlock--;
    }
    writer.writeBack();
  }

  private writeEnding(node: FlowNode): void {
    const { condition, target } = this.datapath;
    const { successors, instructions } = node.block;
    if (successors.length === 0) {
      const last = instructions[instructions.length - 1];
      return this.writer.leave(LEAVE, target ?? last.pc + last.decoded.length);
    }
    const [taken, next] = successors;
    if (!condition || taken === next) return this.goTo(node, taken);
    // The side that is a plain branch goes first, which keeps the nesting shallow.
    const swaps = this.isInline(node, taken) && !this.isInline(node, next);
    this.goTo(node, swaps ? next : taken, swaps ? not(condition) : condition);
    this.goTo(node, swaps ? taken : next);
  }

  /** Whether the successor is written where the edge to it is, because no other leads there. */
  private isInline(node: FlowNode, address: number): boolean {
    const successor = node.edges.get(address);
    return successor !== undefined && successor.order > node.order && successor.forwardPredecessors.length === 1;
  }

  private goTo(node: FlowNode, address: number, condition?: Code): void {
    const { writer } = this;
    const successor = node.edges.get(address);
    if (!successor) return writer.leave(LEAVE, address, condition);
    if (!this.isInline(node, address))
      return writer.branch(successor.order > node.order ? successor : successor.latches, condition);
    if (!condition) return this.writeTree(successor);
    const { knowledge } = writer;
    writer.emit(condition);
    writer.open(Op.if, NO_RESULT);
    this.writeTree(successor);
    writer.close();
    writer.knowledge = knowledge;
  }
}
