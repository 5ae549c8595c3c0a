import assert from 'node:assert/strict';
import { fromSeconds } from '../../../emulator/core/time';
import type { DapClient } from '../dap-client';
import { useProgram } from '../programs/build';

/** Enough to tell any two moments apart. */
const moment = async (client: DapClient) => `${await client.evaluate('$pc')} ${await client.evaluate('$ccount')}`;
const terminal = (client: DapClient) =>
  client.events.map(({ event, body }) => (event === 'esp32s2/console' ? body.text : '')).join('');

describe('running backwards', () => {
  const tour = useProgram('tour');
  const { at, line } = tour;

  it('retraces line steps, over loops, recursion and interrupts', async () => {
    const client = await tour.startAt('sums');
    const places = [];
    for (let step = 0; step < 8; step++) places.push(await client.go('next'));
    assert.equal(places.pop(), `step main ${at('resets')}`);
    for (const place of places.reverse()) assert.equal(await client.go('stepBack'), place);
    assert.equal(await client.go('stepBack'), `step main ${at('sums')}`);
    assert.equal(await client.local('total'), '0');
  });

  it('retraces instructions, and goes from the start of a function to its call', async () => {
    const client = await tour.startAt('adds');
    const addresses = [];
    for (let step = 0; step < 4; step++) {
      addresses.push(await client.evaluate('$pc'));
      await client.go('stepIn', { granularity: 'instruction' });
    }
    for (const address of addresses.reverse()) {
      await client.go('stepBack', { granularity: 'instruction' });
      assert.equal(await client.evaluate('$pc'), address);
    }
    assert.equal(await client.go('stepBack'), `step main ${at('sums')}`);
    assert.equal(await client.go('stepIn'), `step add ${at('adds')}`);
  });

  it('finds the last of millions of hits, and ends at power-on', async () => {
    const client = await tour.startAt('prints');
    await client.watch('ticks');
    assert.match(await client.go('reverseContinue'), /^data breakpoint handle_interrupts/);
    await client.request('setDataBreakpoints', { breakpoints: [] });
    await client.setBreakpoints(tour.source, line('waits'));
    await client.go('continue');
    await client.setBreakpoints(tour.source);
    const [{ id: frameId }] = await client.frames();
    // `turn` is out of scope, but its place in the frame is beside `result`.
    const { result } = await client.request('evaluate', { expression: '(unsigned)(&result - 1)', frameId });
    const { dataId } = await client.request('dataBreakpointInfo', { name: result, asAddress: true, bytes: 4 });
    await client.request('setDataBreakpoints', { breakpoints: [{ dataId }] });
    assert.equal(await client.go('reverseContinue'), `data breakpoint main ${at('spins')}`);
    assert.equal(await client.local('turn'), '2999999');
    await client.request('setDataBreakpoints', { breakpoints: [] });
    assert.equal(await client.go('reverseContinue'), 'entry _start');
    assert.equal(client.description, 'Back at power-on');
  });

  it('crosses a reset, prints nothing twice, and shows the views as they were', async () => {
    const client = await tour.startAt('prints', { __extension: true });
    const look = async () => [
      await moment(client),
      (await client.request('esp32s2/interrupts')).view,
      (await client.request('esp32s2/waveforms', { span: fromSeconds(2), columns: 200, channels: ['GPIO43'] })).view,
      await client.request('esp32s2/lastWrite', { register: 'TIMG0.T0CONFIG' }),
    ];
    const before = await look();
    await client.setBreakpoints(tour.source, line('rests'));
    await client.go('continue');
    const [end, printed] = [await look(), terminal(client)];
    assert.equal(printed.replaceAll('\r', ''), 'first\n110\nagain\n110\n');

    await client.setBreakpoints(tour.source, line('prints'));
    await client.go('reverseContinue');
    await client.go('reverseContinue');
    assert.deepEqual(await look(), before);
    assert.ok(client.events.findLast(({ event }) => event === 'esp32s2/status')!.body.secondsBehind > 0);
    await client.setBreakpoints(tour.source, line('rests'));
    await client.go('continue');
    assert.deepEqual([await look(), terminal(client)], [end, printed]);
  });

  it('replays an edit, and drops the future for a new one', async () => {
    const client = await tour.startAt('inlines');
    const setTotal = (value: string) => client.request('setExpression', { expression: 'total', value });
    await setTotal('4');
    await client.setBreakpoints(tour.source, line('sums'), line('copies'));
    await client.go('continue');
    assert.equal(await client.go('reverseContinue'), `breakpoint main ${at('sums')}`);
    await client.go('continue');
    assert.equal(await client.local('result'), '8');
    assert.equal(client.said, '');

    await client.go('reverseContinue');
    await setTotal('1000');
    await client.until(() => client.said.startsWith('The past has been changed'));
    await client.go('continue');
    assert.equal(await client.local('result'), '2110');
    assert.match(client.printed(), /2110\r?\n$/);
  });
});
