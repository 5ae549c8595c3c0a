import { BUDGET_ADDRESS } from '../registers';
import { EXIT_ADDRESS, isReachable, relativeFrames, slotAt, windowsEnabled } from './abi';
import { zoneOf } from './code-reader';
import { BAIL, LEAVE, storeWindowState } from './emitting-datapath';
import { FunctionWriter, Local, LOCAL_COUNT } from './function-writer';
import type { Region } from './region';
import { RegionCompiler } from './region-compiler';
import * as w from './wasm';
import { get, I32, NO_RESULT, Op, set, type Value, type WasmFunction } from './wasm';

const ENTER = 'enter';
const LOOK_UP = 'look up';

const storeState = w.join(w.store(BUDGET_ADDRESS, get(Local.budget)), storeWindowState);

/**
 * Writes regions that grew hot together as one function, which takes a region's slot and the window's offset. Calls,
 * returns and indirect jumps among them stay inside it, with the budget and the window state in locals.
 */
export function compileGroup(regions: readonly Region[], firstSlot: number): WasmFunction {
  const writer = new FunctionWriter();

  function transfer(from: Region, target: Value): void {
    const index = regions.findIndex(({ entry }) => entry === target);
    // A cache may be off while code outside it runs.
    const isLinked = index >= 0 && [0, zoneOf(from.entry)].includes(zoneOf(regions[index].entry));
    if (!isLinked) return writer.leave(typeof target === 'number' ? LEAVE : LOOK_UP, target);
    if (writer.encloses(regions[index])) return writer.branch(regions[index]);
    writer.emit(set(Local.region, index));
    writer.branch(ENTER);
  }

  writer.emit(set(Local.region, w.sub(get(Local.region), firstSlot)));
  writer.emit(set(Local.budget, w.load(BUDGET_ADDRESS)));
  writer.emit(set(Local.frames, w.select(windowsEnabled, relativeFrames, 0)));
  writer.open(Op.block, I32, BAIL);
  writer.open(Op.block, I32, LEAVE);
  writer.open(Op.loop, NO_RESULT, ENTER);
  writer.open(Op.block, I32, LOOK_UP);
  for (const region of regions.toReversed()) writer.open(Op.block, NO_RESULT, region);
  writer.emit(
    w.join(
      get(Local.region),
      Op.brTable,
      w.unsigned(regions.length - 1),
      ...regions.map((region) => writer.depthOf(region)),
    ),
  );
  for (const region of regions) {
    writer.close();
    new RegionCompiler(writer, region, (target) => transfer(region, target)).write();
  }
  writer.emit([Op.unreachable]);
  writer.close();

  const pc = get(Local.address);
  writer.emit([Op.localSet, Local.address]);
  writer.leave(LEAVE, pc, w.not(isReachable(pc)));
  writer.branch(ENTER, w.ltUnsigned(w.tee(Local.region, w.sub(slotAt(pc), firstSlot)), regions.length));
  writer.close();
  writer.emit(pc);
  writer.close();
  writer.emit(w.join(storeState, Op.return));
  writer.close();
  writer.emit(w.join(Op.localSet, Local.address, w.store(EXIT_ADDRESS, get(Local.address)), storeState, w.code(0)));
  return { locals: LOCAL_COUNT, body: writer.bytes };
}
