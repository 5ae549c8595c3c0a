import { spawnSync } from 'node:child_process';

const installed = new Map<string, boolean>();

/** A version manager's stand-in, such as rustup's, may be there with no tool behind it. */
export function isInstalled(command: string) {
  if (!installed.has(command)) installed.set(command, spawnSync(command, ['--version']).status === 0);
  return installed.get(command)!;
}

/** Skips the enclosing suite where these commands are missing, and says so. CI installs them, so there it fails. */
export function requireTools(...commands: string[]) {
  before(function () {
    const missing = commands.filter((command) => !isInstalled(command)).join(', ');
    if (!missing) return;
    if (process.env.ESP32S2_REQUIRE_TOOLS) throw new Error(`Not installed: ${missing}`);
    console.log(`    Skipped, because these are not installed: ${missing}. .ci/run names their packages.`);
    this.skip();
  });
}
