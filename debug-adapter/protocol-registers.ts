export type RegisterRequests = Record<never, never>;
export type RegisterEvents = Record<never, never>;
