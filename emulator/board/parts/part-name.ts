import type { PartSettings } from '../../config/parts';

/** For messages: `the button "boot"`. */
export function partName({ type, id }: PartSettings): string {
  return id === undefined ? `the ${type}` : `the ${type} ${JSON.stringify(id)}`;
}
