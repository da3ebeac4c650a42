import type { TokenCredential } from '@azure/identity';
import { OutageError } from '../../basics/failures.ts';
import type { Settings } from '../../settings/settings.ts';

/** The app's own identity. Outside Azure it is refused at once, since asking for it would probe the network. */
export async function managedIdentity(settings: Settings): Promise<TokenCredential> {
  if (settings.IDENTITY_ENDPOINT === undefined) {
    throw new OutageError('Storage', 'there is no managed identity outside Azure; give a connection string or a SAS', {
      kind: 'credentials',
    });
  }
  const { ManagedIdentityCredential } = await import('./identity-sdk.ts');
  const clientId = settings.AZURE_CLIENT_ID ?? settings.AzureWebJobsStorage__clientId;
  return clientId === undefined ? new ManagedIdentityCredential() : new ManagedIdentityCredential({ clientId });
}
