/** fast-check on fixed seeds, so that a commit passes or fails every time. ESP32S2_SEEDS tries more of them. */
import fc from 'fast-check';

const SEEDS = Array.from({ length: Number(process.env.ESP32S2_SEEDS ?? 1) }, (_, index) => index + 1);

export function assertProperty<Inputs>(property: fc.IProperty<Inputs>, parameters?: fc.Parameters<Inputs>) {
  for (const seed of SEEDS) fc.assert(property, { ...parameters, seed });
}

export async function assertAsyncProperty<Inputs>(
  property: fc.IAsyncProperty<Inputs>,
  parameters?: fc.Parameters<Inputs>,
) {
  for (const seed of SEEDS) await fc.assert(property, { ...parameters, seed });
}
