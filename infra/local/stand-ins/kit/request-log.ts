const MAX_LOGGED_REQUESTS = 50_000;

/** One request to a stand-in. */
export interface LoggedRequest {
  method: string;
  /** With the query, as sent. */
  path: string;
  /** 0 until the work is done. A dropped or cut answer keeps the status it would have had. */
  status: number;
}

interface RequestLog {
  open(method: string, path: string): LoggedRequest;
  list(): LoggedRequest[];
  clear(): void;
}

/** Keeps the latest requests in order of arrival. */
export function createRequestLog(limit = MAX_LOGGED_REQUESTS): RequestLog {
  let entries: LoggedRequest[] = [];
  return {
    open(method, path) {
      const entry = { method, path, status: 0 };
      if (entries.push(entry) >= 2 * limit) entries = entries.slice(-limit);
      return entry;
    },
    list: () => entries.slice(-limit).map((entry) => ({ ...entry })),
    clear() {
      entries = [];
    },
  };
}
