import { expect, test } from 'vitest';
import { redact } from '../../shared/basics/redact.ts';

test.each([
  ["Phone No. '+1 (415) 555-0132' is not valid", "Phone No. '[number]' is not valid"],
  ['415.555.0132 and 030/1234567', '[number] and [number]'],
  ['first.last@example.com is taken', '[mailbox]@example.com is taken'],
  ['GET https://files.example.com/a.wav?sig=abc failed', 'GET https://files.example.com/a.wav failed'],
  ['signing in was refused (AADSTS7000215)', undefined],
  ['bad eyJhbGciOiJ9.eyJleHAiOjF9.c2ln here', 'bad [token] here'],
  ['CorrelationId: 33333333-1111-4222-8333-000000000003 on 2026-03-04 from 127.0.0.1', undefined],
])('%s', (text, safe) => {
  expect(redact(text)).toBe(safe ?? text);
});

test('a message is cut at 600 characters', () => {
  expect(redact('a '.repeat(10_000))).toHaveLength(600);
});
