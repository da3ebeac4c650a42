// The app keeps its data in the account the Functions host uses, and finds it through the host's own settings.
import type { TokenCredential } from '@azure/identity';
import type { Settings } from '../../settings/settings.ts';
import { managedIdentity } from '../http/managed-identity.ts';

type ServiceLocation = { connectionString: string } | { url: string; credential: TokenCredential };

export async function locateService(
  settings: Settings,
  service: 'blob' | 'queue' | 'table',
  credential?: TokenCredential,
): Promise<ServiceLocation> {
  if (settings.AzureWebJobsStorage !== undefined) return { connectionString: settings.AzureWebJobsStorage };
  const url =
    settings[`AzureWebJobsStorage__${service}ServiceUri`] ??
    `https://${settings.AzureWebJobsStorage__accountName}.${service}.core.windows.net`;
  return { url, credential: credential ?? (await managedIdentity(settings)) };
}
