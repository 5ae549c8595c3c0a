#!/usr/bin/env node
import { setFlagsFromString } from 'node:v8';
import { Command, CommanderError, InvalidArgumentError, Option } from 'commander';
import { describeInputError } from '../debug-adapter/host/input-errors';
import { DEFAULT_STATE_FOLDER } from '../debug-adapter/host/persistence/file-names';
import { CONFIG_FILE_NAME } from '../emulator/config/file-name';
import { ENGINES } from '../emulator/cpu/cpu';
import { version } from '../package.json';
import { complain, ExitStatus, type Verdict } from './exit-status';
import { run, type RunOptions } from './run';

// A boot is over before V8 has optimised the emulator. With less inlining it gets there sooner.
setFlagsFromString('--max-inlined-bytecode-size-cumulative=400');
// Compiled code that has been dropped is freed only by a full collection, which V8 would otherwise put off for long.
setFlagsFromString('--heap-growing-percent=25');

function seconds(text: string): number {
  if (Number(text) > 0 && Number.isFinite(Number(text))) return Number(text);
  throw new InvalidArgumentError('Give a number of seconds above 0, such as 2.5.');
}

function seed(text: string): number {
  if (/^(0x[\da-f]+|\d+)$/i.test(text) && Number(text) <= 0xffff_ffff) return Number(text);
  throw new InvalidArgumentError('Give a whole number from 0 to 4294967295.');
}

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError('Give a TCP port from 1 to 65535, or 0 for any free one.');
}

function folder(text: string): string {
  if (text !== '' && !text.startsWith('--')) return text;
  throw new InvalidArgumentError(`Give a folder, such as ${DEFAULT_STATE_FOLDER}.`);
}

function texts(text: string, earlier: string[] = []): string[] {
  if (text === '') throw new InvalidArgumentError('Give a text that is not empty.');
  return [...earlier, text];
}

function finish({ status, message }: Verdict): void {
  if (message !== undefined) complain(message);
  process.exitCode = status;
}

const EXIT_STATUSES = `
Exit status:
  ${ExitStatus.AsExpected}  as expected
  ${ExitStatus.Failed}  an expectation, a scenario or a check failed
  ${ExitStatus.UnusableInput}  an input could not be used`;

const program = new Command('esp32s2')
  .description('Runs and debugs ESP32-S2 firmware without a board.')
  .version(version)
  .addHelpText('afterAll', EXIT_STATUSES)
  .configureOutput({
    outputError: (text) =>
      complain(
        text
          .replace(/^error: /, '')
          .trim()
          .replaceAll('\n', ' '),
      ),
  })
  .exitOverride();

program
  .command('run')
  .description("run firmware, with the chip's console on standard input and output")
  .argument(
    '[firmware]',
    'an ELF, an image, a UF2, a flasher_args.json, a wokwi.toml, or a project or build folder',
    '.',
  )
  .option('--elf <file>', 'symbols for an image')
  .option(
    '--rom <auto|builtin|file>',
    "auto is Espressif's ROM ELF where it is installed, else the built-in ROM",
    'auto',
  )
  .option('--config <file>', "the board and eFuses (default: a project folder's esp32s2.json)")
  .option(
    '--timeout <seconds>',
    'simulated seconds to run for (default: 30 with --expect or --scenario, else no limit)',
    seconds,
  )
  .option('--expect <text>', 'text that must appear; repeat it for several, in order', texts)
  .option('--fail-on <text>', 'text that must not appear; repeat it for several', texts)
  .option('--scenario <file>', 'steps to carry out and check, in YAML')
  .option('--vcd <file>', 'record the pins as a value change dump')
  .option('--stats <file>', 'write instruction counts and times as JSON')
  .addOption(new Option('--engine <name>', 'how to execute instructions').choices(ENGINES).default('jit'))
  .option('--seed <number>', 'for the random number generator (default: 1)', seed)
  .option('--realtime', 'run no faster than a real chip')
  .option(
    '--persist <folder>',
    `keep flash and burned eFuses between runs in a folder, such as ${DEFAULT_STATE_FOLDER}`,
    folder,
  )
  .option('--no-flash', 'leave the flash blank, or as --persist kept it')
  .option('--serial-port <port>', 'offer UART0 on a TCP port of 127.0.0.1, for esptool; implies --realtime', port)
  .option('--download', 'power on in download mode')
  .action(async (firmware: string, options: RunOptions) => finish(await run(firmware, options)));

program
  .command('check')
  .description('check an esp32s2.json, and print each problem as file:line:column: message')
  .argument('[config]', 'the file or its folder', CONFIG_FILE_NAME)
  .action(async (config: string) => finish((await import('./check')).check(config)));

program
  .command('erase')
  .description('erase the flash that --persist has kept')
  .argument('[folder]', 'the folder given to --persist', DEFAULT_STATE_FOLDER)
  .option('--efuses', 'forget the burned eFuses too, which makes it a new chip')
  .action(async (path: string, { efuses = false }: { efuses?: boolean }) => {
    const { eraseSavedChip } = await import('../debug-adapter/host/persistence/erase');
    process.stdout.write(`${eraseSavedChip(path, efuses)}\n`);
  });

program
  .command('dap')
  .description('serve the Debug Adapter Protocol on standard input and output')
  .action(async () => (await import('../debug-adapter/main')).serveOnStandardStreams());

program.parseAsync().catch((error: unknown) => {
  if (error instanceof CommanderError) return finish({ status: error.exitCode === 0 ? 0 : ExitStatus.UnusableInput });
  const message = describeInputError(error);
  if (message === undefined) throw error;
  finish({ status: ExitStatus.UnusableInput, message });
});
