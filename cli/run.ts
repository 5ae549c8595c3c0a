import { SeveralBuilds } from '../debug-adapter/host/builds/discovery';
import { findConfig, findConfigOfBuild } from '../debug-adapter/host/find-config';
import { HostLinks, type LinkSettings } from '../debug-adapter/host/host-links';
import { Pacer } from '../debug-adapter/host/pacer';
import { keepResponsive } from '../debug-adapter/host/responsive';
import { describeInputError } from '../debug-adapter/host/input-errors';
import { loadTargetLazily, type Target } from '../debug-adapter/host/target-files';
import { VcdWriter } from '../emulator/board/vcd';
import { fromSeconds, toSeconds, type Ticks } from '../emulator/core/time';
import type { EngineName } from '../emulator/cpu/cpu';
import { Machine } from '../emulator/machine';
import { Commentary } from './commentary';
import { complain, ExitStatus, type Verdict } from './exit-status';
import { Expectations } from './expectations';
import { OutputFile } from './output-file';
import { Terminal } from './terminal';

export interface RunOptions extends LinkSettings {
  readonly flash?: boolean;
  readonly elf?: string;
  readonly rom?: string;
  readonly config?: string;
  readonly seed?: number;
  readonly scenario?: string;
  readonly vcd?: string;
  readonly timeout?: number;
  readonly expect?: readonly string[];
  readonly failOn?: readonly string[];
  readonly stats?: string;
  readonly engine?: EngineName;
  readonly realtime?: boolean;
}

const DEFAULT_TIMEOUT_SECONDS = 30;

/** `esp32s2 run`. */
export async function run(firmware: string, options: RunOptions): Promise<Verdict> {
  const target = await loadOrAsk(firmware, options);
  if (target.elf !== target.options.firmware.elf) {
    const mismatch = (await import('../debug-adapter/host/elf-match')).checkElfMatch(target);
    if (mismatch) complain(mismatch);
  }
  const interrupted = new AbortController();
  let linkFailure: Verdict | undefined;
  const fail = (message: string): void => {
    linkFailure ??= { status: ExitStatus.UnusableInput, message };
    interrupted.abort();
  };
  const links = new HostLinks(options, { note: complain, fail });
  let verdict: Verdict;
  try {
    await links.ready;
    verdict = linkFailure ?? (await runTarget(target, options, links, interrupted));
  } finally {
    links.close();
  }
  return linkFailure ?? verdict;
}

async function loadOrAsk(firmware: string, { elf, rom, config, seed, flash }: RunOptions): Promise<Target> {
  try {
    return await loadTargetLazily({ firmware, elf, rom, config, seed, flash });
  } catch (error) {
    if (!(error instanceof SeveralBuilds) || !process.stdin.isTTY || !process.stderr.isTTY) throw error;
    const chosen = await (await import('./choose-build')).chooseBuild(error);
    config ??= findConfigOfBuild(chosen) ?? findConfig(firmware);
    return loadTargetLazily({ firmware: chosen, elf, rom, config, seed, flash });
  }
}

async function runTarget(
  target: Target,
  options: RunOptions,
  links: HostLinks,
  interrupted: AbortController,
): Promise<Verdict> {
  const { expect = [], failOn = [] } = options;
  const machine = new Machine({ ...links.prepare(target.options), engine: options.engine });
  const scenario =
    options.scenario === undefined
      ? undefined
      : new (await import('./scenario-file')).ScenarioFile(options.scenario, machine, target.options.parts);
  const statsFile = options.stats === undefined ? undefined : new OutputFile(options.stats);
  const vcdFile = options.vcd === undefined ? undefined : new OutputFile(options.vcd);
  const vcd =
    vcdFile &&
    new VcdWriter(
      machine.board,
      () => machine.now,
      (text) => vcdFile.write(text),
    );
  const hasGoal = expect.length > 0 || scenario !== undefined;
  const timeout = options.timeout ?? (hasGoal ? DEFAULT_TIMEOUT_SECONDS : Infinity);
  const deadline = fromSeconds(timeout);

  links.attach(machine, machine);
  const interrupt = (): void => interrupted.abort();
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  const terminal = new Terminal(machine, interrupt);
  const expectations = new Expectations(expect, failOn);
  machine.console.onOutput((byte) => expectations.feed(byte) && machine.cpu.requestStop());
  const commentary = new Commentary(machine, target, () => terminal.flush());

  const judge = (ending: string): Verdict => {
    const { forbiddenText, awaitedText } = expectations;
    if (forbiddenText !== undefined) return failure(`The firmware printed ${JSON.stringify(forbiddenText)}.`);
    const complaint = scenario?.complaint(ending);
    if (complaint !== undefined) return failure(complaint);
    if (awaitedText !== undefined) return failure(`${JSON.stringify(awaitedText)} did not appear ${ending}.`);
    return { status: ExitStatus.AsExpected };
  };

  const isDecided = (): boolean => {
    if (expectations.forbiddenText !== undefined || scenario?.runner.failure !== undefined) return true;
    return hasGoal && expectations.awaitedText === undefined && !scenario?.runner.step;
  };

  const runUntil = (limit: Ticks): Verdict | undefined => {
    if (terminal.isBlocked || commentary.isBusy) return undefined;
    links.service();
    (scenario?.runner ?? machine).run(Math.min(limit, deadline));
    terminal.flush();
    vcd?.flush();
    return isDecided() || machine.now >= deadline ? judge(`within ${timeout} simulated seconds`) : undefined;
  };

  keepResponsive(machine);
  const start = performance.now();
  try {
    // A tool at the port keeps time by the wall clock.
    const pacer = new Pacer(() => machine.now, options.realtime ?? options.serialPort !== undefined);
    return (await pacer.run(runUntil, interrupted.signal)) ?? judge('before the run was interrupted');
  } catch (error) {
    const message = describeInputError(error);
    if (message === undefined) throw error;
    return { status: ExitStatus.UnusableInput, message };
  } finally {
    await commentary.finish();
    terminal.close();
    vcd?.finish();
    vcdFile?.close();
    statsFile?.write(formatStats(machine, (performance.now() - start) / 1e3));
    statsFile?.close();
  }
}

const failure = (message: string): Verdict => ({ status: ExitStatus.Failed, message });

function formatStats(machine: Machine, wallSeconds: number): string {
  const stats = {
    instructions: machine.instructions,
    cycles: machine.cpu.core.counter.cycles,
    simulatedSeconds: toSeconds(machine.now),
    wallSeconds,
    cpuSeconds: (process.cpuUsage().user + process.cpuUsage().system) / 1e6,
    peakMemoryBytes: process.resourceUsage().maxRSS * 1024,
  };
  return `${JSON.stringify(stats, undefined, 2)}\n`;
}
