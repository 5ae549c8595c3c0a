import { DebugSession, Event, Response } from '@vscode/debugadapter';
import type { DebugProtocol } from '@vscode/debugprotocol';
import type { Readable, Writable } from 'node:stream';
import type { Client, Events } from './client';
import { Context } from './context';
import type { ClientFeatures } from './dialect';
import { errors, RequestError } from './errors';
import { describeInputError } from './host/input-errors';
import { HANDLERS } from './requests/table';

/** The events that only some clients take. */
const NEEDS: Partial<Record<keyof Events, keyof ClientFeatures>> = {
  invalidated: 'supportsInvalidatedEvent',
  memory: 'supportsMemoryEvent',
  progressStart: 'supportsProgressReporting',
  progressUpdate: 'supportsProgressReporting',
  progressEnd: 'supportsProgressReporting',
};

/** The connection: it hands each request to its handler, and turns the result or the error into a response. */
export class Session extends DebugSession implements Client {
  private readonly context: Context;
  /** Set while a request is being served. */
  private heldEvents?: Event[];
  /** Standard output stays "writable" when its reader has gone, and raises an error for each write. */
  private isReaderGone = false;

  constructor(
    input: Readable,
    private readonly output: Writable,
    workspace: string,
  ) {
    super();
    this.context = new Context(this, workspace);
    // The library would end the session over one message that is not JSON.
    this.removeAllListeners('error');
    this.on('error', () =>
      this.send('output', { category: 'console', output: 'Ignored a message that is not DAP.\n' }),
    );
    input.on('end', () => this.close()).on('error', () => this.close());
    output.on('error', () => {
      this.isReaderGone = true;
      this.close();
    });
    this.start(input, output);
  }

  get isBehind(): boolean {
    return this.output.writableNeedDrain;
  }

  send<E extends keyof Events>(name: E, body: Events[E]): void {
    const need = NEEDS[name];
    if (need && !this.context.dialect.features[need]) return;
    const event = new Event(name, body);
    if (this.heldEvents) this.heldEvents.push(event);
    else if (!this.isReaderGone) this.sendEvent(event);
  }

  close(): void {
    this.context.powerOff();
    this.shutdown();
  }

  protected override dispatchRequest(request: DebugProtocol.Request): void {
    const response: DebugProtocol.Response = new Response(request);
    const events: Event[] = (this.heldEvents = []);
    try {
      const handler = HANDLERS.get(request.command);
      if (!handler) throw errors.unknownRequest(String(request.command));
      response.body = handler.serve(request.arguments, this.context);
    } catch (error) {
      const { id, message, showUser } = toRequestError(error);
      response.success = false;
      response.message = message;
      // As a variable, so that braces in a path are not taken for placeholders.
      const format = message.includes('{') ? { format: '{_text}', variables: { _text: message } } : { format: message };
      response.body = { error: { id, showUser, ...format } };
    }
    this.heldEvents = undefined;
    this.sendResponse(response);
    for (const event of events) this.sendEvent(event);
  }
}

function toRequestError(error: unknown): RequestError {
  if (error instanceof RequestError) return error;
  const message = describeInputError(error);
  return message === undefined ? errors.internal(String(error)) : errors.unusableInput(message);
}
