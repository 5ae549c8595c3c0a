import assert from 'node:assert/strict';
import type { DapClient } from './dap-client';
import { useProgram } from './programs/build';

describe('breakpoints and steps', () => {
  const tour = useProgram('tour');
  const { at, line } = tour;

  async function breakAt(client: DapClient, ...breakpoints: ({ marker: string } & Record<string, string>)[]) {
    const lines = breakpoints.map(({ marker, ...rest }) => ({ line: line(marker), ...rest }));
    return (await client.request('setBreakpoints', { source: { path: tour.source }, breakpoints: lines })).breakpoints;
  }

  it('stop on a condition, and on a hit count that outlives an edit of other breakpoints', async () => {
    const client = await tour.start();
    await breakAt(client, { marker: 'adds', condition: 'amount == 3' }, { marker: 'added', hitCondition: '% 4' });
    assert.equal(await client.go('continue'), `breakpoint add ${at('adds')}`);
    assert.equal(await client.local('total'), '3');
    await breakAt(client, { marker: 'added', hitCondition: '% 4' });
    for (const amount of ['4', '8']) {
      await client.go('continue');
      assert.equal(await client.local('amount'), amount);
    }
    await client.go('reverseContinue');
    assert.equal(await client.local('amount'), '4');
    await client.go('continue');
    assert.equal(await client.local('amount'), '8');
  });

  it('log once for each pass, whatever spills or interrupts come between', async () => {
    const client = await tour.start();
    await breakAt(client, { marker: 'descends', logMessage: '\\{{depth}\\} {nothing}' }, { marker: 'spins' });
    await client.go('continue');
    const lines = client.said.trimEnd().split('\n');
    assert.deepEqual(
      lines.map((each) => each.split(' ')[0]),
      Array.from({ length: 41 }, (_, index) => `{${40 - index}}`),
    );
    assert.match(lines[0], / <.*nothing.*>$/);
  });

  it('say what is wrong with a condition or a count, and stop if a condition cannot be told', async () => {
    const client = await tour.start();
    const [syntax, count] = await breakAt(
      client,
      { marker: 'adds', condition: 'amount ==' },
      { marker: 'added', hitCondition: 'often' },
      { marker: 'recurses', condition: 'missing > 1' },
    );
    assert.deepEqual([syntax.verified, count.verified], [false, false]);
    assert.match(count.message, /"often" is not a hit count/);
    assert.equal(await client.go('continue'), `breakpoint main ${at('recurses')}`);
    assert.match(client.said, /the condition missing > 1 failed/);
  });

  it('stop in a function by name, inlined or not, and at an instruction', async () => {
    const client = await tour.start();
    const names = [{ name: 'add', condition: 'amount == 10' }, { name: 'twice' }, { name: 'absent' }];
    const { breakpoints } = await client.request('setFunctionBreakpoints', { breakpoints: names });
    assert.deepEqual(
      breakpoints.map(({ verified }: { verified: boolean }) => verified),
      [true, true, false],
    );
    assert.equal(await client.go('continue'), `function breakpoint add ${at('adds')}`);
    const [, { instructionPointerReference }] = await client.frames();
    await client.request('setInstructionBreakpoints', {
      breakpoints: [{ instructionReference: instructionPointerReference }],
    });
    assert.equal(await client.go('continue'), `instruction breakpoint main ${at('sums')}`);
    assert.equal(await client.go('continue'), `function breakpoint twice ${at('doubles')}`);
  });

  it('stop after a write or a read of data, by the CPU or by DMA', async () => {
    const client = await tour.start();
    await client.watch('total', 'write', { condition: 'total > 20' });
    assert.match(await client.go('continue'), /^data breakpoint add /);
    assert.equal(client.description, `total written by ${at('adds')}: 15 → 21`);
    await client.watch('total', 'read', { hitCondition: '5' });
    await client.go('continue');
    assert.equal(client.description, `total read by ${at('inlines')}`);
    await client.watch('copy');
    await client.go('continue');
    assert.equal(client.description, 'copy written by DMA');
    assert.match(await client.local('copy'), /"copied"/);
  });

  it('cannot watch what is not in memory', async () => {
    const client = await tour.start();
    for (const name of ['1 + 1', 'absent', '(']) {
      const { dataId, description } = await client.request('dataBreakpointInfo', { name });
      assert.deepEqual([dataId, description.length > 10], [null, true]);
    }
  });

  it('go over, into and out of an inlined call, and over a long loop', async () => {
    const client = await tour.startAt('inlines');
    assert.equal(await client.go('next'), `step main ${at('recurses')}`);
    assert.equal(await client.go('stepBack'), `step main ${at('inlines')}`);
    assert.equal(await client.go('stepIn'), `step twice ${at('doubles')}`);
    assert.deepEqual(await client.functions(), ['twice', 'main', '_start']);
    assert.equal(await client.go('next'), `step twice ${at('doubled')}`);
    assert.match(await client.go('stepOut'), /^step main /);
    await client.setBreakpoints(tour.source, line('spins'));
    await client.go('continue');
    await client.setBreakpoints(tour.source);
    assert.equal(await client.go('next'), `step main ${at('prints')}`);
  });
});
