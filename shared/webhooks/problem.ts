import { STATUS_CODES } from 'node:http';

export interface ProblemResponse {
  status: number;
  headers: Record<string, string>;
  body: string;
}

/** An `application/problem+json` answer (RFC 9457). */
export function problem(status: number, detail: string): ProblemResponse {
  return {
    status,
    headers: { 'content-type': 'application/problem+json', ...(status === 503 && { 'retry-after': '5' }) },
    body: JSON.stringify({ type: 'about:blank', title: STATUS_CODES[status], status, detail }),
  };
}
