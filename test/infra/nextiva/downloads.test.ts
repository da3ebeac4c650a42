import { afterAll, afterEach, expect, it } from 'vitest';
import { startNextiva } from '../../../infra/local/stand-ins/nextiva/index.ts';
import { bytesOf, sessionOn } from './session.ts';

const nextiva = await startNextiva({ port: 0, samples: false });
const api = sessionOn(nextiva);

afterEach(() => nextiva.clearFaults());
afterAll(() => nextiva.close());

it.each([
  ['wav', 'RIFF'],
  ['mp3', 'ID3'],
  ['ogg', 'OggS'],
] as const)('serves generated %s from the download host', async (format, start) => {
  const id = nextiva.addCall({ recordings: [{ format, sizeBytes: 200_001 }] });
  const link = await api.link(id);
  const audio = await bytesOf(fetch(link));
  expect(new URL(link).host).toBe(nextiva.settings.NEXTIVA_DOWNLOAD_HOSTS);
  expect(new URL(link).origin).not.toBe(nextiva.url);
  expect([audio.length, audio.toString('latin1', 0, start.length)]).toEqual([200_001, start]);
  expect(audio.equals(nextiva.audioOf(id))).toBe(true);
});

it('serves given bytes as they are', async () => {
  const id = nextiva.addCall({ recordings: [Buffer.from('exactly this')] });
  expect(String(await bytesOf(fetch(await api.link(id))))).toBe('exactly this');
});

it('survives a client that leaves a 400 MB download', async () => {
  const link = await api.link(nextiva.addCall({ recordings: [{ sizeBytes: 400_000_000 }] }));
  const response = await fetch(link);
  expect(response.headers.get('content-length')).toBe('400000000');
  await response.body!.cancel();
  expect((await fetch(await api.link(nextiva.addCall()))).status).toBe(200);
});

it('refuses and records credentials on the download host, also under a fault', async () => {
  const link = await api.link(nextiva.addCall());
  expect((await fetch(link, { headers: { authorization: 'anything' } })).status).toBe(401);
  expect((await fetch(`${link}&token=${api.token}`)).status).toBe(401);
  nextiva.addFault({ pathIncludes: '/sample-bucket/', status: 503 });
  expect((await fetch(link, { headers: { 'x-token': api.token } })).status).toBe(503);
  expect(nextiva.credentialLeaks()).toEqual(Array(3).fill(new URL(link).pathname));
  expect(nextiva.requests().at(-1)).toMatchObject({ path: expect.stringContaining('/sample-bucket/'), status: 503 });
});

it('refuses a link that is altered or has expired', async () => {
  const id = nextiva.addCall();
  const link = await api.link(id);
  expect((await fetch(link.replace('Expires=', 'Expires=9'))).status).toBe(403);
  nextiva.expireLinks();
  expect((await fetch(link)).status).toBe(400);
  nextiva.configure({ linkLifetimeSeconds: 0 });
  expect((await fetch(await api.link(id))).status).toBe(400);
  nextiva.configure({ linkLifetimeSeconds: 900 });
  expect((await fetch(await api.link(id))).status).toBe(200);
});

it.each([
  ['notFound', 404, /NoSuchKey/],
  ['errorPage', 200, /^<!DOCTYPE html>/],
  ['cutOffNoLength', 200, /^RIFF[^]{2044}$/],
] as const)('answers a download set to %s', async (download, status, body) => {
  const response = await fetch(await api.link(nextiva.addCall({ recordings: [{ download }] })));
  expect(response.status).toBe(status);
  expect((await bytesOf(response)).toString('latin1')).toMatch(body);
});

it.each([
  ['cutOff', '4096'],
  ['cutOffChunked', null],
] as const)('breaks the connection of a download set to %s', async (download, length) => {
  const response = await fetch(await api.link(nextiva.addCall({ recordings: [{ download }] })));
  expect(response.headers.get('content-length')).toBe(length);
  await expect(response.arrayBuffer()).rejects.toThrow('terminated');
});

it('redirects where it is told, and drops a response under a fault', async () => {
  const redirectTo = `${nextiva.url}/elsewhere`;
  const link = await api.link(nextiva.addCall({ recordings: [{ download: { redirectTo } }] }));
  expect((await fetch(link, { redirect: 'manual' })).headers.get('location')).toBe(redirectTo);
  nextiva.addFault({ pathIncludes: '/sample-bucket/', dropResponse: true });
  await expect(fetch(link, { redirect: 'manual' })).rejects.toThrow('fetch failed');
});

it('serves a recording by name only with the token in the query', async () => {
  const id = nextiva.addCall({ recordings: [{ filename: 'by name.wav' }], shape: { link: 'none' } });
  const path = '/analytics/api/types/recording/signedurl/by%20name.wav';
  expect(await api.link(id)).toBeUndefined();
  expect((await api.get(path)).status).toBe(401);
  const location = (await api.get(`${path}?token=${api.token}`)).headers.get('location')!;
  expect(await bytesOf(fetch(location))).toEqual(nextiva.audioOf(id));
});

it('serves voicemail by its link and by its route', async () => {
  const id = nextiva.addCall({ voicemail: {}, shape: { signedUrl: 'stream' } });
  const { filename, signedURL } = (await api.workitem(id)).voicemailFile;
  const path = `/users/api/workitems/${id}/url?filename=${filename}&token=${api.token}`;
  expect((await api.get(path)).status).toBe(400);
  expect(await bytesOf(api.get(`${path}&regionId=us`))).toEqual(nextiva.audioOf(id, 'voicemail'));
  expect(await bytesOf(fetch(signedURL))).toEqual(nextiva.audioOf(id, 'voicemail'));
});

it('serves an email attachment by its encoded name', async () => {
  const filename = 'plan #2/é 100%.txt';
  const id = nextiva.addEmail({ attachments: [{ filename, text: 'deep end' }] });
  const response = await api.get(`/emails/api/workitems/${id}/${encodeURIComponent(filename)}?token=${api.token}`);
  expect(await response.text()).toBe('deep end');
});
