import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { SeededRandom } from '../../support/seeded-random';
import { scratchFile, TOOLCHAIN } from '../../support/programs';
import { requireTools } from '../../support/requirements';
import { useAdapters } from '../dap-client';
import { buildStacks, Inspected, stacksProgram } from '../unwinding/inspected';

/** Of `Task` in tasks.c. */
const TASK = { size: 88, stateNext: 12 };

describe('tasks as threads', () => {
  requireTools(...TOOLCHAIN);
  const connect = useAdapters();
  const started = () => Inspected.scene('tasks').runTo('done');
  const names = ({ threads }: Inspected) => threads.list().map(({ name }) => name.split(' (')[0]);
  const idOf = ({ threads }: Inspected, task: string) => threads.list().find(({ name }) => name.startsWith(task))!.id;

  it('has only the CPU until the scheduler runs, and again after a reset that leaves RAM as it was', () => {
    const chip = Inspected.scene('tasks').runTo('start_tasks');
    assert.deepEqual([chip.threads.list(), chip.threads.currentId], [[{ id: 1, name: 'CPU' }], 1]);
    chip.runTo('done').registers.reset();
    assert.deepEqual([chip.threads.list(), chip.threads.currentTask], [[{ id: 1, name: 'CPU' }], undefined]);
  });

  it('gives the state, the priority and the unused stack of each', () => {
    const rows = started()
      .threads.list()
      .map(({ name }) => name.replace(/1[5-7](?!92)\d\d B/, 'some'));
    assert.deepEqual(rows.sort(), [
      'a task with a long name (blocked, priority 3, 1792 B of stack free)',
      'new (ready, priority 2, 1792 B of stack free)',
      'parked (suspended, priority 1, 1792 B of stack free)',
      'reader (blocked, priority 4, some of stack free)',
      'sleeper (blocked, priority 5, 1792 B of stack free)',
      'worker (running, priority 2, 1792 B of stack free)',
    ]);
  });

  it('has the stack of a task that runs, has yielded, was preempted or has yet to start', () => {
    const chip = started();
    const stacks = ['worker', 'sleeper', 'reader', 'new'].map((task) => chip.stack(idOf(chip, task)));
    assert.deepEqual(stacks, ['done finishing', 'yielding', 'descend descend descend preempted', 'yielding']);
    assert.throws(() => chip.stack(99), /no task 99/);
  });

  it('knows the bounds of the current stack', () => {
    const chip = started();
    const start = chip.address('stacks') + 3 * 2048;
    assert.deepEqual(chip.threads.currentTask?.stack, { start, end: start + 2048 });
    chip.write(start, 0);
    assert.ok(chip.threads.list().some(({ name }) => name === 'worker (running, priority 2, stack used up)'));
  });

  it('keeps each id, and shows the stack of the task that it names, through every instruction of the switches', () => {
    const chip = Inspected.scene('tasks').runTo('yielding');
    const ids = Object.fromEntries(chip.threads.list().map(({ id, name }) => [id, name.split(' (')[0]]));
    const outermost: Record<string, string> = { reader: 'preempted', worker: 'finishing' };
    const turns = new Set<string>();
    for (; chip.registers.pc !== chip.address('done'); chip.step()) {
      const task = ids[chip.threads.currentId];
      turns.add(task);
      if (!chip.stack().includes('vPortYield') && chip.frames()[0].name !== 'vTaskSwitchContext')
        assert.equal(chip.frames().at(-1)!.name, outermost[task] ?? 'yielding', chip.stack());
    }
    assert.deepEqual([...turns], ['sleeper', 'reader', 'a task with a long name', 'worker']);
    assert.deepEqual(names(chip), Object.values(ids));
  });

  it('lists them for a client while the chip runs', async () => {
    const client = connect();
    await client.launch({ program: buildStacks('-DSCENE=TASKS'), stopAt: false });
    await client.until(() => client.printed().includes('Backtrace'));
    const { threads } = await client.request('threads');
    const { id } = threads.find(({ name }: { name: string }) => name.startsWith('sleeper (blocked'));
    await assert.rejects(client.request('stackTrace', { threadId: id }), /running/);
    await client.go('pause', { threadId: id });
    assert.equal((await client.request('stackTrace', { threadId: id })).stackFrames[0].name, 'yielding');
  });

  it('needs no debug information', () => {
    const stripped = scratchFile('stripped.elf');
    execFileSync('xtensa-lx106-elf-strip', ['-g', '-o', stripped, stacksProgram()]);
    const chip = Inspected.scene('tasks', stripped).runTo('done');
    assert.deepEqual(names(chip).sort(), ['a task with a lo', 'new', 'parked', 'reader', 'sleeper', 'worker']);
  });

  it('loses no task to one broken link or a loop', () => {
    const chip = started();
    const all = names(chip);
    const reader = chip.address('tasks') + TASK.size;
    for (const next of [0, 0xdead_beef, reader + 8]) {
      chip.write(reader + TASK.stateNext, next);
      assert.deepEqual(names(chip), all);
    }
  });

  it('survives any damage to the control blocks', () => {
    const chip = started();
    const [tasks, snapshot, random] = [chip.address('tasks'), chip.machine.save(), new SeededRandom(2)];
    const somewhere = () => tasks + (random.word() % ((6 * TASK.size) / 4)) * 4;
    for (let round = 0; round < 100; round += 3) {
      chip.machine.restore(snapshot);
      for (let count = 0; count <= round; count++) chip.write(somewhere(), count % 2 ? random.word() : somewhere());
      const ids = chip.threads.list().map(({ id }) => id);
      assert.ok(ids.includes(chip.threads.currentId) && ids.length <= 6);
      for (const id of ids) assert.ok(chip.frames(id).length < 20);
    }
  });
});
