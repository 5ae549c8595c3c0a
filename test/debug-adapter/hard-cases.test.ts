import assert from 'node:assert/strict';
import { cpSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { buildProgram, TOOLS } from '../../scripts/xtensa-toolchain.mjs';
import { EXAMPLE, lineOf, useFolders } from '../examples/example';
import { requireTools } from '../support/requirements';
import { useAdapters } from './dap-client';

const SOURCE = `#include "chip.h"
static volatile uint32_t ticks;

void set_up_clock(void) {}

void handle_interrupts(uint32_t pending) {
  TIMER_INT_CLR = TIMER_0;
  TIMER_CONFIG |= TIMER_ALARM;
  ticks++;
}

static void descend(int depth) {
  if (depth > 0) descend(depth - 1);
  else ticks = 0; // bottom
}

static void smash(void) {
  volatile uint32_t *word = (uint32_t *)0x3ffcfe00;
  for (; word < (uint32_t *)0x3ffd0000; word++) *word = 0x3ffcff00;
  REGISTER(0x3f408000) = BIT(31); // reset
}

static void smash_from(int depth) {
  if (depth > 0) smash_from(depth - 1);
  else smash();
}

int main(void) {
  descend(40); // calm
  for (int i = 0; i < 3; i++) (void)REGISTER(0x3f400000);
  TIMER_ALARM_LOW = 4;
  TIMER_CONFIG = TIMER_DIVIDER(80) | TIMER_COUNT_UP | TIMER_AUTO_RELOAD | TIMER_LEVEL_INTERRUPT | TIMER_ALARM | TIMER_ENABLE;
  TIMER_INT_ENA = TIMER_0;
  INTERRUPT_MAP(SOURCE_TIMER) = 1;
  cpu_enable_interrupts(BIT(1));
  while (ticks < 50) {} // storm
  descend(40); // stormy
  TIMER_INT_ENA = 0;
  smash_from(40);
}
`;

describe('debugging a hostile program', () => {
  requireTools(...TOOLS);
  const connect = useAdapters();
  const newFolder = useFolders();
  let folder: string;
  const line = (marker: string) => lineOf(join(folder, 'hard.c'), `// ${marker}`);

  before(() => {
    folder = newFolder();
    cpSync(EXAMPLE, folder, { recursive: true });
    writeFileSync(join(folder, 'hard.c'), SOURCE);
    const flags = ['-O0', '-gdwarf-4', '-fno-unwind-tables'];
    buildProgram({ cwd: folder, sources: ['start.S', 'hard.c'], linkerScript: 'link.ld', output: 'hard.elf', flags });
  });

  async function stoppedAt(marker: string) {
    const client = connect(folder);
    await client.launch({ program: 'hard.elf', stopAt: false }, { [join(folder, 'hard.c')]: [line(marker)] });
    assert.match(await client.stop(), new RegExp(`hard.c:${line(marker)}$`));
    return client;
  }

  it('unwinds a stack far deeper than the register file, and steps back out through the underflows', async () => {
    const client = await stoppedAt('bottom');
    for (let depth = 41; depth > 25; depth--) {
      assert.deepEqual(await client.functions(), [...Array(depth).fill('descend'), 'main', '_start']);
      // From a call, one step reaches the closing brace and another returns.
      for (const command of depth % 2 ? ['stepOut'] : ['next', 'next']) await client.go(command);
    }
  });

  it('steps in its own frame while an interrupt comes every four microseconds', async () => {
    const client = await stoppedAt('storm');
    assert.equal(await client.go('next'), `step main hard.c:${line('stormy')}`);
    for (let step = 0; step < 60; step++) {
      await client.go('stepIn', { granularity: 'instruction' });
      assert.match((await client.functions()).join(' '), /^(descend )*main _start$/);
    }
  });

  it('prints a finding once', async () => {
    const client = await stoppedAt('storm');
    assert.match(client.said, /^\[fifo-read-on-peribus1\] [^\n]*\(main at hard.c:\d+, PC [^\n]*\n$/);
  });

  it('shows what is left of a smashed stack, and ends a step at a reset', async () => {
    const client = await stoppedAt('reset');
    const [first, ...callers] = await client.functions();
    assert.deepEqual([first, ...new Set(callers)], ['smash', 'smash_from', '<corrupt stack>']);
    assert.ok(callers.length < 41);
    await client.request('stepOut');
    assert.match((await client.take('stopped')).description, /reset/);
    assert.deepEqual(await client.functions(), ['_start']);
  });
});
