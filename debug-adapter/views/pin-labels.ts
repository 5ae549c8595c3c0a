import { parseConfig } from '../../emulator/config/config';
import { InputError } from '../../emulator/core/errors';
import type { Debuggee } from '../debuggee';
import { openConfig } from '../host/config-file';
import { findConfig } from '../host/find-config';

/** The user's names for pads, by `GPIO4`. */
export type PinLabels = Readonly<Record<string, { readonly label?: string } | undefined>>;

const known = new WeakMap<Debuggee, PinLabels>();

function read(path?: string): PinLabels {
  try {
    return (path === undefined ? undefined : openConfig(path).parse(parseConfig).pins) ?? {};
  } catch (error) {
    // The file was good at launch. The editor reports what has become of it.
    if (error instanceof InputError) return {};
    throw error;
  }
}

export function pinLabels(debuggee: Debuggee, workspace: string): PinLabels {
  if (!known.has(debuggee)) known.set(debuggee, read(debuggee.attributes.config ?? findConfig(workspace)));
  return known.get(debuggee)!;
}
