import type { DebugProtocol as Dap } from '@vscode/debugprotocol';
import type * as z from 'zod';
import type { Context } from '../context';
import { errors } from '../errors';
import type { CustomRequests } from '../protocol';

/** The body of the response to each standard request that the adapter serves. */
interface StandardBodies {
  initialize: Dap.Capabilities;
  launch: void;
  configurationDone: void;
  restart: void;
  terminate: void;
  disconnect: void;
  cancel: void;
  setBreakpoints: Dap.SetBreakpointsResponse['body'];
  setExceptionBreakpoints: Dap.SetExceptionBreakpointsResponse['body'];
  continue: Dap.ContinueResponse['body'];
  pause: void;
  next: void;
  stepIn: void;
  stepOut: void;
  threads: Dap.ThreadsResponse['body'];
  stackTrace: Dap.StackTraceResponse['body'];
  source: never;
  scopes: Dap.ScopesResponse['body'];
  variables: Dap.VariablesResponse['body'];
  evaluate: Dap.EvaluateResponse['body'];
  setVariable: Dap.SetVariableResponse['body'];
  setExpression: Dap.SetExpressionResponse['body'];
  completions: Dap.CompletionsResponse['body'];
  disassemble: Dap.DisassembleResponse['body'];
  readMemory: Dap.ReadMemoryResponse['body'];
  writeMemory: Dap.WriteMemoryResponse['body'];
  setFunctionBreakpoints: Dap.SetFunctionBreakpointsResponse['body'];
  setInstructionBreakpoints: Dap.SetInstructionBreakpointsResponse['body'];
  setDataBreakpoints: Dap.SetDataBreakpointsResponse['body'];
  dataBreakpointInfo: Dap.DataBreakpointInfoResponse['body'];
  exceptionInfo: Dap.ExceptionInfoResponse['body'];
  stepBack: void;
  reverseContinue: void;
}

type Bodies = StandardBodies & { [C in keyof CustomRequests]: CustomRequests[C]['body'] };

export interface Handler {
  readonly command: string;
  /** Returns the body of the response, or throws one of `errors`. */
  serve(args: unknown, context: Context): unknown;
}

/** No argument that we read is deeper. */
const DEEPEST_ARGUMENT = 4;

/** Clients in many languages write null for what they leave out. */
function withoutNulls(value: unknown, depth = DEEPEST_ARGUMENT): unknown {
  if (typeof value !== 'object' || value === null || depth === 0) return value;
  if (Array.isArray(value)) return value.map((each) => withoutNulls(each, depth - 1));
  const given = Object.entries(value).filter(([, each]) => each !== null);
  return Object.fromEntries(given.map(([key, each]) => [key, withoutNulls(each, depth - 1)]));
}

/** A handler that sees only arguments that fit its schema. */
export function handle<
  C extends keyof Bodies,
  A extends (C extends keyof CustomRequests ? CustomRequests[C]['arguments'] : object),
>(command: C, schema: z.ZodType<A>, serve: (args: A, context: Context) => Bodies[C]): Handler {
  return {
    command,
    serve(args, context) {
      const parsed = schema.safeParse(withoutNulls(args) ?? {});
      if (parsed.success) return serve(parsed.data, context);
      const [{ path, message }] = parsed.error.issues;
      const subject = path.length > 0 ? JSON.stringify(path.join('.')) : 'the request';
      throw errors.badArguments(command, `${subject} is wrong: ${message.replace(/^Invalid input: /, '')}`);
    },
  };
}
