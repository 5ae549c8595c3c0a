import { cpSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { buildProgram, TOOLS } from '../../../scripts/xtensa-toolchain.mjs';
import { EXAMPLE, lineOf, useFolders } from '../../examples/example';
import { requireTools } from '../../support/requirements';
import { useAdapters } from '../dap-client';

/** Builds a program of this folder on the example's start-up code, for the enclosing suite. */
export function useProgram(name: string) {
  requireTools(...TOOLS);
  const newFolder = useFolders();
  const connect = useAdapters();
  const program = {
    folder: '',
    source: '',
    elf: '',
    /** The line that ends in this comment. */
    line: (marker: string) => lineOf(program.source, `// ${marker}`),
    /** As `DapClient.stop` describes it. */
    at: (marker: string) => `${name}.c:${program.line(marker)}`,
    /** A session that has stopped in `main`. */
    async start(attributes: object = {}) {
      const client = connect(program.folder);
      await client.launch({ program: program.elf, ...attributes });
      await client.stop();
      return client;
    },
    async startAt(marker: string, attributes: object = {}) {
      const client = await program.start(attributes);
      await client.setBreakpoints(program.source, program.line(marker));
      await client.go('continue');
      await client.setBreakpoints(program.source);
      return client;
    },
  };
  before(() => {
    const folder = newFolder();
    Object.assign(program, { folder, source: join(folder, `${name}.c`), elf: join(folder, `${name}.elf`) });
    for (const file of ['start.S', 'console.c', 'console.h', 'chip.h', 'link.ld'])
      cpSync(join(EXAMPLE, file), join(folder, file));
    cpSync(fileURLToPath(new URL(`${name}.c`, import.meta.url)), program.source);
    const sources = ['start.S', 'console.c', `${name}.c`];
    buildProgram({ cwd: folder, sources, linkerScript: 'link.ld', output: program.elf, flags: ['-O0', '-gdwarf-4'] });
  });
  return program;
}
