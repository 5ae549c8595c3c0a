import { createHash } from 'node:crypto';
import { MMU_PAGE_SIZE } from '../../emulator/chip/memory-map';
import { InputError } from '../../emulator/core/errors';
import { endOf, joinSegments, viewOf, type Segment } from '../../emulator/firmware/bytes';
import type { Elf } from '../../emulator/firmware/elf';
import { IMAGE_MAGIC, readImage } from '../../emulator/firmware/image';
import type { Target } from './target';

/** esp_app_desc_t, which starts an app's first segment. */
const DESCRIPTOR = { magic: 0xabcd_5432, elfHash: 144, elfHashEnd: 176 } as const;
const BOOTLOADER_OFFSET = 0x1000;
/** As many as the firmware prints. */
const SHOWN_DIGITS = 9;

type Image = readonly Segment[];

/** One line to warn with if the ELF file is not that of any app in the flash. Encrypted apps cannot be checked. */
export function checkElfMatch({ elf, options: { firmware } }: Target): string | undefined {
  if (!elf || elf === firmware.elf) return undefined;
  const flash = firmware.flash.length === 1 ? firmware.flash[0] : joinSegments(firmware.flash, 0xff);
  const pages = Array.from(
    { length: Math.floor(endOf(flash) / MMU_PAGE_SIZE) },
    (_, page) => (page + 1) * MMU_PAGE_SIZE,
  );
  const apps = pages.map((address) => imageAt(flash, address)).filter((image) => image !== undefined);
  // Some tools write the hash into the ELF's own descriptor too, which changes the file.
  const hashes = [createHash('sha256').update(elf.bytes).digest('hex'), statedHash(elf.loadable)];
  const matches = (image: Image): boolean => {
    const stated = statedHash(image);
    return stated === undefined ? hasCodeOf(elf, image) : hashes.includes(stated);
  };
  const bootloader = imageAt(flash, BOOTLOADER_OFFSET);
  if (apps.length === 0 || apps.some(matches) || (bootloader && hasCodeOf(elf, bootloader))) return undefined;

  const twin = apps.find((image) => hasCodeOf(elf, image));
  const [actual, stated] = [hashes[0], statedHash(twin ?? apps[0])].map((hash) => hash?.slice(0, SHOWN_DIGITS));
  const evidence = stated ? `its SHA-256 starts ${actual}, and the app was made from ${stated}` : 'its code differs';
  const effect = twin
    ? 'The code is the same, but source lines may be off'
    : 'Names, lines and variables will be missing or wrong';
  return `The ELF file does not match the flashed app: ${evidence}. ${effect}. Use the ELF file and the image of one build.`;
}

function imageAt({ address, data }: Segment, offset: number): Image | undefined {
  if (data[offset - address] !== IMAGE_MAGIC) return undefined;
  try {
    return readImage(data.subarray(offset - address)).segments;
  } catch (error) {
    if (error instanceof InputError) return undefined;
    throw error;
  }
}

/** Undefined without a descriptor, or where no tool has filled its hash in. */
function statedHash(image: Image): string | undefined {
  const descriptor = image.find(
    ({ data }) => data.length >= DESCRIPTOR.elfHashEnd && viewOf(data).getUint32(0, true) === DESCRIPTOR.magic,
  );
  const hash = descriptor?.data.subarray(DESCRIPTOR.elfHash, DESCRIPTOR.elfHashEnd);
  return hash?.some((byte) => byte !== 0) ? Buffer.from(hash).toString('hex') : undefined;
}

/** A section may be split among segments. */
function hasCodeOf(elf: Elf, image: Image): boolean {
  const code = elf.sections.filter(({ executable, allocated, data }) => executable && allocated && data.length > 0);
  const equalBytes = (section: Segment, segment: Segment): number => {
    const [start, end] = [Math.max(section.address, segment.address), Math.min(endOf(section), endOf(segment))];
    const [ours, theirs] = [section, segment].map(({ address, data }) => data.subarray(start - address, end - address));
    return end > start && Buffer.compare(ours, theirs) === 0 ? end - start : 0;
  };
  return code.every(
    (section) => image.reduce((sum, each) => sum + equalBytes(section, each), 0) >= section.data.length,
  );
}
