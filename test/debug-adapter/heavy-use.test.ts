import assert from 'node:assert/strict';
import type { DapClient } from './dap-client';
import { useProgram } from './programs/build';

const moment = async (client: DapClient) => `${await client.evaluate('$pc')} ${await client.evaluate('$ccount')}`;

describe('heavy use of breakpoints', () => {
  const tour = useProgram('tour');
  const { at, line } = tour;
  const breakAt = (client: DapClient, ...breakpoints: object[]) =>
    client.request('setBreakpoints', { source: { path: tour.source }, breakpoints });
  const everyByte = (start: number, length: number, rest = {}) =>
    Array.from({ length }, (_, offset) => ({ instructionReference: String(start), offset, ...rest }));

  it('has no limit, and leaves the run as it would have been', async () => {
    const plain = await tour.startAt('recurses');
    const client = await tour.start();
    const { breakpoints } = await client.request('setInstructionBreakpoints', {
      breakpoints: everyByte(Number(await client.evaluate('$pc')) - 1000, 2000, { condition: '0' }),
    });
    assert.equal(breakpoints.filter(({ verified }: { verified: boolean }) => verified).length, 2000);
    const lines = Array.from({ length: 1000 }, (_, n) => ({ line: line('recurses'), condition: `result == ${n}` }));
    const { id } = (await breakAt(client, ...lines)).breakpoints[110];
    await client.request('continue');
    assert.deepEqual((await client.take('stopped')).hitBreakpointIds, [id]);
    assert.equal(await moment(client), await moment(plain));
  });

  it('loses no hit to a data breakpoint that stops just before it', async () => {
    const client = await tour.start();
    await client.watch('total');
    await breakAt(client, { line: line('added'), logMessage: '{amount}' });
    for (let stop = 0; stop < 3; stop++) await client.go('continue');
    assert.equal(client.said, '1\n2\n3\n');
  });

  it('loses no hit to a pause, and counts none twice', async () => {
    const client = await tour.startAt('spins');
    // The sixth instruction of the line is in the loop.
    for (let step = 0; step < 6; step++) await client.go('next', { granularity: 'instruction' });
    const breakpoints = [{ instructionReference: await client.evaluate('$pc'), hitCondition: '20000' }];
    const first = Number(await client.local('turn'));
    await client.request('setInstructionBreakpoints', { breakpoints });
    let reason;
    do {
      await client.request('continue');
      await client.request('pause');
      ({ reason } = await client.take('stopped'));
    } while (reason === 'pause');
    assert.equal(Number(await client.local('turn')), first + 20000);
  });

  it('shows a long search of the past, which a cancel undoes and a pause ends', async () => {
    const client = await tour.startAt('spins');
    const { dataId } = await client.request('dataBreakpointInfo', {
      name: 'turn',
      frameId: (await client.frames())[0].id,
    });
    await client.request('setDataBreakpoints', { breakpoints: [] });
    await client.go('next');
    const origin = await moment(client);
    await client.request('setDataBreakpoints', { breakpoints: [{ dataId, condition: '0' }] });

    await client.request('reverseContinue');
    const { progressId, cancellable } = await client.take('progressStart');
    assert.ok(cancellable);
    assert.match((await client.take('progressUpdate')).message, /^[\d.]+ s of [\d.]+ s$/);
    await assert.rejects(client.request('setExpression', { expression: 'total', value: '1' }), /Pause it first/);
    assert.equal(await client.go('cancel', { progressId }), `pause main ${at('prints')}`);
    assert.deepEqual([await client.take('progressEnd'), await moment(client)], [{ progressId }, origin]);

    await client.request('reverseContinue');
    await client.request('cancel', { progressId });
    assert.match(await client.go('pause'), /^pause /);
    assert.equal(client.description, undefined);
    assert.equal((await client.take('progressEnd')).progressId, (await client.take('progressStart')).progressId);
  });
});
