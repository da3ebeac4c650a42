// Every ring waits for one point read. It goes through the table client's own pipeline, for sign-in and retries, but
// past its generated serialisers, which cost about a tenth of a whole pop.
import {
  createDefaultHttpClient,
  createHttpHeaders,
  createPipelineRequest,
  RestError,
} from '@azure/core-rest-pipeline';
import type { TableClient, TableEntityResult } from '@azure/data-tables';
import { timeLimit } from './storage-failure.ts';
import type { RowAddress } from './storage.ts';

export type Entity = TableEntityResult<Record<string, unknown>>;

const http = createDefaultHttpClient();

/** The service version that the SDK's own requests name. */
const HEADERS = {
  accept: 'application/json;odata=nometadata',
  dataserviceversion: '3.0',
  'x-ms-version': '2019-02-02',
};

const literal = (key: string): string => `'${encodeURIComponent(key.replaceAll("'", "''"))}'`;

/** `undefined` when the row or its table is missing. */
export async function readEntity(client: TableClient, { partition, row }: RowAddress): Promise<Entity | undefined> {
  const url = `${client.url.replace(/\/$/, '')}/${client.tableName}(PartitionKey=${literal(partition)},RowKey=${literal(row)})`;
  const request = createPipelineRequest({
    url,
    headers: createHttpHeaders(HEADERS),
    // Only a connection string can name a plain HTTP endpoint, as Azurite's does.
    allowInsecureConnection: url.startsWith('http:'),
    ...timeLimit(),
  });
  const { status, headers, bodyAsText } = await client.pipeline.sendRequest(http, request);
  if (status === 404) return undefined;
  const etag = headers.get('etag');
  if (status !== 200 || etag === undefined) throw new RestError('The read failed.', { statusCode: status });
  return { ...(JSON.parse(bodyAsText ?? '') as object), partitionKey: partition, rowKey: row, etag };
}
