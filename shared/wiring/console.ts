import type { HttpRequest, HttpResponseInit } from '@azure/functions';
import { createConsole } from '../console/app.ts';
import { type Platform, wired } from './platform.ts';

const consoleOf = wired(createConsole);

/** Carries a request from the Functions host to the console, and the answer back. */
export async function answerConsole(platform: Platform, request: HttpRequest): Promise<HttpResponseInit> {
  const { url, method } = request;
  const body = method === 'POST' ? await request.arrayBuffer() : undefined;
  const response = await consoleOf(platform).fetch(new Request(url, { method, headers: [...request.headers], body }));
  return { status: response.status, headers: [...response.headers], body: response.body };
}
