import type { NextivaStandIn } from '../../../infra/local/stand-ins/nextiva/index.ts';

const userAgent = { 'user-agent': 'stand-in-test' };

export function logIn(nextiva: NextivaStandIn, credentials = nextiva.settings.NEXTIVA_AUTH_TEXT!) {
  return fetch(`${nextiva.url}/provider/token-with-authorities`, {
    headers: { ...userAgent, authorization: `Basic ${btoa(credentials)}` },
  });
}

export async function jsonOf(response: Response | Promise<Response>) {
  return JSON.parse(await (await response).text());
}

export async function bytesOf(response: Response | Promise<Response>) {
  return Buffer.from(await (await response).arrayBuffer());
}

/** Plain requests with a token, so that these tests do not depend on the product's client. */
export function sessionOn(nextiva: NextivaStandIn, token = nextiva.issueTenantToken()) {
  const get = (path: string) =>
    fetch(nextiva.url + path, { headers: { ...userAgent, authorization: token }, redirect: 'manual' });
  const json = (path: string) => jsonOf(get(path));
  const workitem = (id: string) => json(`/analytics/api/types/workitems/${id}?rangeType=last30days`);
  const recording = async (id: string) =>
    json(`/analytics/api/types/recording/${[(await workitem(id)).callRecordingData].flat()[0].id}`);
  const link = async (id: string): Promise<string> => (await recording(id)).recordingURL;
  return { token, get, json, workitem, recording, link };
}
