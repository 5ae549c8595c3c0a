/** fast-check on fixed seeds, so that a commit passes or fails every time. ESP32S2_SEEDS tries more of them. */
import fc from 'fast-check';
import { SEEDS } from './seeded-random';

export function assertProperty<Inputs>(property: fc.IProperty<Inputs>, parameters?: fc.Parameters<Inputs>) {
  for (const seed of SEEDS) fc.assert(property, { ...parameters, seed });
}

export async function assertAsyncProperty<Inputs>(
  property: fc.IAsyncProperty<Inputs>,
  parameters?: fc.Parameters<Inputs>,
) {
  for (const seed of SEEDS) await fc.assert(property, { ...parameters, seed });
}
