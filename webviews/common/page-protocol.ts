// What a page and the extension agree on. Both sides import this, so it needs neither the DOM nor VS Code.
import type * as z from 'zod';

export interface PageProtocol<ToPage, ToHost> {
  /** The page's folder in webviews/. */
  readonly page: string;
  readonly toPage: z.ZodType<ToPage>;
  readonly toHost: z.ZodType<ToHost>;
}

/** A page sends this once it listens: when it is opened, and again whenever VS Code reloads it. */
export const PAGE_READY = 'page-ready';
