export type ViewRequests = Record<never, never>;
export type ViewEvents = Record<never, never>;
