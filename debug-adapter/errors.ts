import { quote } from '../emulator/config/diagnostics';

/** A request that cannot be served. The message is one line for the user. */
export class RequestError extends Error {
  constructor(
    readonly id: number,
    message: string,
    /** The client should bring it to the user's attention, and not only show it in place of a result. */
    readonly showUser = false,
  ) {
    // It may quote names from the ELF, which can hold anything.
    super(message.replace(/\p{Cc}/gu, '\ufffd'));
  }
}

/** Every error that the adapter replies with. Ids are stable. */
export const errors = {
  internal: (detail: string) => new RequestError(1000, `The debugger failed: ${detail}. Please report this.`, true),
  unknownRequest: (command: string) => new RequestError(1001, `The request ${quote(command)} is not supported.`),
  badArguments: (command: string, problem: string) =>
    new RequestError(1002, `Cannot ${command === 'launch' ? 'launch' : `serve ${quote(command)}`}: ${problem}.`),
  notLaunched: () => new RequestError(1003, 'No firmware is running. Launch it first.'),
  alreadyLaunched: () => new RequestError(1004, 'Firmware is already running. Restart it instead.'),
  notStopped: () => new RequestError(1005, 'The chip is running. Pause it first.'),
  staleReference: () => new RequestError(1006, 'That frame or variable is gone. Ask for the stack again.'),
  noHistory: () =>
    new RequestError(1007, 'No history is kept, so the chip cannot go back. Raise "historyMB" in launch.json.', true),
  noFrameToStep: () => new RequestError(1008, 'That task has no frame to step from. Choose another.', true),
  noCrash: () => new RequestError(1009, 'The chip has not stopped for a crash.'),
  badHitCondition: (text: string) =>
    new RequestError(1010, `${quote(text)} is not a hit count. Give one such as 5, >= 5 or % 5.`),
  notStarted: () => new RequestError(1011, 'The chip has not started yet. Send "configurationDone" first.'),
  ended: () => new RequestError(1012, 'The run has ended. Restart it.'),

  unusableInput: (message: string) => new RequestError(2000, message, true),
  noSuchFunction: (name: string) =>
    new RequestError(
      2002,
      `"stopAt" names ${quote(name)}, which is not a function in "program". Give a function, "reset" or false.`,
      true,
    ),
  sourceNotFound: (path = 'The file') =>
    new RequestError(
      2003,
      `${path} is not on this machine. Say where its folder is with "sourceFileMap" in launch.json.`,
    ),

  noSuchMember: (owner: string, name: string) =>
    new RequestError(3001, `${owner} has no ${quote(name)}. Evaluate ${owner} to see what it has.`),
  noSuchRegister: (path: string) =>
    new RequestError(3002, `${quote(path)} is not a register. Give a block and a register, such as GPIO.OUT.`),
  readOnly: (path: string) => new RequestError(3003, `${path} is read-only: only the hardware changes it.`),
  valueTooWide: (path: string, value: number, width: number) =>
    new RequestError(3004, `${value} does not fit in ${path}. Give 0 to ${2 ** width - 1}.`),
  cannotWrite: (reason: string) => new RequestError(3005, reason),
} as const;
