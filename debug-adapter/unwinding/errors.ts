import { RequestError } from '../errors';

/** The errors of the stack and memory requests. Ids are stable. */
export const stackErrors = {
  noSuchThread: (id: number) => new RequestError(4000, `There is no task ${id} now. Ask for the threads again.`),
  outsideMemory: (reference: string, offset: number) =>
    new RequestError(4001, `${reference} with the offset ${offset} is no address. Give 0 to 0xffffffff.`),
} as const;
