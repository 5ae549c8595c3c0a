const scratch = new DataView(new ArrayBuffer(8));

/** Little-endian and unsigned. */
export const fromBytes = (bytes: Uint8Array): bigint =>
  bytes.reduceRight((sum, byte) => (sum << 8n) | BigInt(byte), 0n);

/** `size` is 4 or 8 bytes. */
export function floatFromBits(bits: bigint, size: number): number {
  scratch.setBigUint64(0, BigInt.asUintN(64, bits), true);
  return size === 4 ? scratch.getFloat32(0, true) : scratch.getFloat64(0, true);
}

export function bitsOfFloat(value: number, size: number): bigint {
  if (size === 4) scratch.setFloat32(0, value, true);
  else scratch.setFloat64(0, value, true);
  return BigInt.asUintN(size * 8, scratch.getBigUint64(0, true));
}

export const wrap = (value: bigint, bits: number, isSigned: boolean): bigint =>
  isSigned ? BigInt.asIntN(bits, value) : BigInt.asUintN(bits, value);

/** Towards zero. What has no integer value gives 0. */
export const truncate = (value: number): bigint => (Number.isFinite(value) ? BigInt(Math.trunc(value)) : 0n);
