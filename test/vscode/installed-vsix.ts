import { mkdirSync } from 'node:fs';
import { installVsix } from '../../scripts/code-server.mjs';
import { packExtension } from '../../scripts/package.mjs';
import { scratchFile } from '../support/programs';

async function packAndInstall() {
  const [vsix, profile] = [scratchFile('extension.vsix'), scratchFile('profile')];
  await packExtension(vsix);
  mkdirSync(profile);
  return { vsix, extensions: installVsix(vsix, profile) };
}

let installed: ReturnType<typeof packAndInstall> | undefined;

/** The VSIX, and a folder of extensions in which VS Code has installed it. The suites of a process share them. */
export const installedVsix = () => (installed ??= packAndInstall());
