import assert from 'node:assert/strict';
import { requireTools } from '../../support/requirements';
import { build, COMPILERS, useInspector, type Inspector } from './programs';

const MISSING = /<(optimised out|not set up yet)>/;
const WIDE = String(0x500000006);

/** The only value that each variable of frames.c has before `middle` returns. */
const TRUTH: Record<string, Record<string, string>> = {
  middle: { given: '11', wide: WIDE, calls: '8', fixed: '99', 'pair.low': '12', 'pair.high': '13', doubled: '22' },
  twice: { half: '11', whole: '22' },
  leaf: { first: '21', second: '34' },
};

/** Steps through `middle` by instruction, and checks these variables in every frame. Returns those that it saw. */
async function stepAndCheck(client: Inspector, isChecked: (name: string) => boolean) {
  const seen = new Set<string>();
  for (let frames = await client.frames(), hasEntered = false; !hasEntered || frames[0].name !== 'main';) {
    hasEntered ||= frames[0].name !== 'main';
    for (const { name: owner, id } of frames) {
      client.frameId = id;
      const expected = Object.entries(TRUTH[owner] ?? {}).filter(([name]) => isChecked(name));
      for (const [name, text] of Object.entries<string>(await client.showAll(Object.fromEntries(expected)))) {
        if (MISSING.test(text)) continue;
        assert.equal(text, TRUTH[owner][name], `${name} at ${frames[0].instructionPointerReference}`);
        seen.add(name);
      }
    }
    await client.request('stepIn', { granularity: 'instruction' });
    await client.take('stopped');
    frames = await client.frames();
  }
  return [...seen].sort();
}

describe('local variables', () => {
  requireTools(...COMPILERS);
  const startAt = (command: string, marker: string) => (client: Inspector) =>
    client.start(build(command, 'frames.c'), 'frames.c', marker);
  const names = Object.values(TRUTH).flatMap(Object.keys).sort();
  const isKeptByClang = (name: string) => name !== 'doubled' && name !== 'pair.high';

  for (const command of ['gcc -O2 -gdwarf-4', 'clang -O2 -gdwarf-5']) {
    describe(`from ${command}`, () => {
      const inspector = useInspector(startAt(command, 'middle(seed, wide_seed)'));

      it('are right or optimised out at every instruction, in every frame', async () =>
        assert.deepEqual(
          await stepAndCheck(inspector(), () => true),
          command.startsWith('gcc') ? names : names.filter(isKeptByClang),
        ));
    });
  }

  describe('that are dead', () => {
    const inspector = useInspector(startAt('gcc -O2 -gdwarf-5', '// arguments are dead'));

    it("are recovered from the caller's call, and cannot be changed", async () => {
      assert.deepEqual(await inspector().locals(), TRUTH.leaf);
      await assert.rejects(inspector().set('first', '1'), /not stored anywhere/);
      await assert.rejects(inspector().show('&first'), /has no address/);
    });
  });

  for (const command of ['gcc -O0 -gdwarf-5', 'clang -O0 -gdwarf-4']) {
    describe(`from ${command}`, () => {
      const inspector = useInspector(startAt(command, 'middle(seed, wide_seed)'));
      const isArgument = (name: string) => ['given', 'wide', 'first', 'second'].includes(name);

      it('are not shown before the prologue has stored them', async () =>
        assert.deepEqual(await stepAndCheck(inspector(), isArgument), names.filter(isArgument)));

      it('follow blocks, and arrays have the length that the frame gave them', async () => {
        const client = inspector();
        await client.runTo('frames.c', '// in the block');
        const inside = { length: '3', 'shadow (line 45)': '1', shadow: '2', stretchy: '{2, 3, 4}' };
        assert.deepEqual(await client.locals(), inside);
        assert.equal(await client.show('shadow + sizeof stretchy'), '8');
        await client.runTo('frames.c', '// after the block');
        assert.deepEqual(await client.locals(), { length: '3', shadow: '1' });
        assert.equal(await client.show('middle::calls'), '8');
      });
    });
  }

  describe('in register windows', () => {
    const inspector = useInspector(startAt('clang -O2 -gdwarf-5', 'sink = deep('));

    it('are read and changed in outer frames, live or spilled', async () => {
      const client = inspector();
      await client.runTo('frames.c', '// at the bottom');
      while ((await client.show('depth')) !== '0') await client.runTo('frames.c', '// at the bottom');
      for (let depth = 0; depth <= 20; depth++) {
        await client.select(depth);
        assert.equal(await client.show('depth'), String(depth));
      }
      // Frame 1 is still in the register file, and frame 20 is on the stack. Each returns its `depth`.
      for (const depth of [1, 20]) {
        await client.select(depth);
        await client.request('setVariable', { ...(await client.scope('Locals')), name: 'depth', value: 'depth + 500' });
      }
      await client.runTo('frames.c', '// in use');
      await client.runTo('frames.c', '// in use');
      assert.equal(await client.show('value'), '501');
      await client.runTo('frames.c', 'blocks(seed');
      assert.equal(await client.show('sink'), '520');
    });
  });
});
