/** In bytes. The first byte tells, so the fetch unit needs no instruction table. */
export function instructionLength(firstByte: number): 2 | 3 {
  const op0 = firstByte & 0xf;
  return op0 >= 8 && op0 <= 13 ? 2 : 3;
}
