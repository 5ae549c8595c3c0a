import { createInterface } from 'node:readline/promises';
import { describeBuild, type SeveralBuilds } from '../debug-adapter/host/builds/discovery';

/** Asks at the terminal which build to run, and returns its path. Throws `several` if the user gives up. */
export async function chooseBuild(several: SeveralBuilds): Promise<string> {
  const { builds } = several;
  process.stderr.write(
    builds.map((build, index) => `${index + 1}. ${build.path} (${describeBuild(build)})\n`).join(''),
  );
  const terminal = createInterface(process.stdin, process.stderr);
  try {
    terminal.setPrompt(`Which build? Give 1 to ${builds.length}, or press Enter for 1: `);
    terminal.prompt();
    for await (const line of terminal) {
      const build = builds[(line.trim() === '' ? 1 : Number(line)) - 1] as (typeof builds)[number] | undefined;
      if (build) return build.path;
      terminal.prompt();
    }
  } finally {
    terminal.close();
  }
  process.stderr.write('\n');
  throw several;
}
