/** Choices that take several eFuse settings, as edits of esp32s2.json. */
import { efuseField, FACTORY_EFUSES } from '../chip/efuses';
import { InputError } from '../core/errors';
import type { ConfigEdit, Json } from './edit';
import { isSecret, keySlots, type KeyPurpose, type KeySlot } from './efuse-keys';
import { formatSetting, plainValues, type EfuseSettings } from './efuse-values';

export const settingEdit = (name: string, value?: Json): ConfigEdit => ({ path: ['efuses', name], value });

/** A field that goes back to what the factory left is taken out of the file. */
export function bitsEdit(name: string, bits: bigint): ConfigEdit {
  return settingEdit(name, bits === (FACTORY_EFUSES[name] ?? 0n) ? undefined : formatSetting(efuseField(name), bits));
}

export const withBit = (mask: bigint, bit: number, isSet: boolean): bigint =>
  isSet ? mask | (1n << BigInt(bit)) : mask & ~(1n << BigInt(bit));

/**
 * Makes `purposes` the only ones of their `family` in the key slots. A slot that keeps its purpose keeps its file.
 * New ones take the first free slots in a row, and are protected as `espefuse burn-key` would protect them.
 */
export function slotEdits(
  settings: EfuseSettings,
  family: readonly KeyPurpose[],
  purposes: readonly KeyPurpose[],
): ConfigEdit[] {
  const values = plainValues(settings);
  const slots = keySlots(values);
  const leaving = slots.filter(({ purpose }) => purpose && family.includes(purpose) && !purposes.includes(purpose));
  const arriving = purposes.filter((purpose) => !slots.some((slot) => slot.purpose === purpose));
  const isFree = (slot?: KeySlot): boolean =>
    slot !== undefined &&
    (leaving.includes(slot) ||
      (slot.purpose === 'USER' && !settings[slot.name] && !slot.isReadProtected && !slot.isWriteProtected));
  const first = slots.findIndex((_, start) => arriving.every((_, n) => isFree(slots.at(start + n))));
  if (first < 0) {
    const wanted = arriving.length > 1 ? `${arriving.length} free key slots in a row` : 'a free key slot';
    throw new InputError(`This needs ${wanted}. Clear one under "Key slots".`);
  }

  const assigned = new Map<KeySlot, KeyPurpose | undefined>(leaving.map((slot) => [slot, undefined]));
  arriving.forEach((purpose, n) => assigned.set(slots[first + n], purpose));
  const masks = { RD_DIS: values.RD_DIS ?? 0n, WR_DIS: values.WR_DIS ?? 0n };
  const edits = [...assigned].flatMap(([slot, purpose]) => {
    masks.RD_DIS = withBit(masks.RD_DIS, slot.readBit, isSecret(purpose));
    for (const bit of [slot.writeBit, slot.purposeWriteBit]) masks.WR_DIS = withBit(masks.WR_DIS, bit, !!purpose);
    return [settingEdit(slot.name), settingEdit(slot.purposeField, purpose)];
  });
  const changed = Object.entries(masks).filter(([name, mask]) => mask !== (values[name] ?? 0n));
  return [...edits, ...changed.map(([name, mask]) => bitsEdit(name, mask))];
}
