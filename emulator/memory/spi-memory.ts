/** One assertion of chip select. */
export interface SpiTransaction {
  readonly command: number;
  /** Absent without an address phase. The address may then lead the data. */
  readonly address?: number;
  readonly data: Uint8Array;
  readonly readLength: number;
}

/** A chip on the flash bus. */
export interface SpiMemory {
  /** The bytes that the chip drives, or undefined if it leaves the lines high. */
  transact(transaction: SpiTransaction): Uint8Array | undefined;
}

/** The address and the data that follows it, however the controller split them into phases. */
export function addressed({ address, data }: SpiTransaction, addressBytes = 3): { address: number; data: Uint8Array } {
  if (address !== undefined) return { address: address % 2 ** (addressBytes * 8), data };
  return {
    address: data.subarray(0, addressBytes).reduce((sum, byte) => sum * 256 + byte, 0),
    data: data.subarray(addressBytes),
  };
}

/** A chip repeats a short answer for as long as it is clocked. */
export function repeated(answer: readonly number[], length: number): Uint8Array {
  return Uint8Array.from({ length }, (_, index) => answer[index % answer.length]);
}
