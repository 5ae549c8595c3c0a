import { contains, RESET_VECTOR, ROM, ROM_DATA, sizeOf } from '../chip/memory-map';
import { InputError } from '../core/errors';
import type { Core } from '../cpu/core';
import { endOf, viewOf, type Segment } from '../firmware/bytes';
import { Elf } from '../firmware/elf';
import { COPY_ENTRY_SIZE } from './layout';

/** The chip's mask ROM. */
export interface Rom {
  /** All 128 KB. */
  readonly image: Uint8Array;
  /** What its reset code puts in RAM, for a start that skips that code. */
  readonly ramData: readonly Segment[];
  /** Its symbols. */
  readonly elf?: Elf;
  /** Only the built-in ROM has it: connects its routines that run on the host. */
  readonly serveSimcalls?: (core: Core) => void;
}

/** An entry point that is at this address only in the ESP32-S2's ROM. */
const LANDMARK = { name: 'ets_printf', address: 0x4000_fee0 };

/** Reads Espressif's esp32s2_rev0_rom.elf, or ours. Errors are worded to follow a file name. */
export function readRomElf(bytes: Uint8Array): Rom & { readonly elf: Elf } {
  const elf = new Elf(bytes);
  const tableStart = elf.symbol('_data_start')?.address ?? 0;
  const tableEnd = elf.symbol('_data_end')?.address ?? 0;
  const isS2Rom = elf.entry === RESET_VECTOR && elf.symbol(LANDMARK.name)?.address === LANDMARK.address;
  const notTheRom = new InputError('is not the ESP32-S2 ROM. Choose esp32s2_rev0_rom.elf.');
  if (!isS2Rom || !contains(ROM, tableStart) || !contains(ROM, tableEnd + COPY_ENTRY_SIZE)) throw notTheRom;

  const image = new Uint8Array(sizeOf(ROM));
  const place = (address: number, data: Uint8Array): void => {
    if (!contains(ROM, address) || address + data.length > ROM.end) throw notTheRom;
    image.set(data, address - ROM.start);
  };
  for (const { address, data } of elf.loadable) {
    if (contains(ROM, address)) place(address, data);
    else if (contains(ROM_DATA, address)) place(address - ROM_DATA.end + ROM.end, data);
  }

  // The file has the ROM's variables only at their RAM addresses. The reset code's table says where it copies them from.
  const ramData: Segment[] = [];
  for (let entry = tableStart; entry < tableEnd; entry += COPY_ENTRY_SIZE) {
    const [start, end, source] = [0, 4, 8].map((field) => viewOf(image).getUint32(entry - ROM.start + field, true));
    const section = elf.sections.find(
      (candidate) => end > start && candidate.address <= start && endOf(candidate) >= end,
    );
    if (!section) continue;
    const data = section.data.subarray(start - section.address, end - section.address);
    place(source, data);
    ramData.push({ address: start, data });
  }
  return { image, ramData, elf };
}
