import { AzureCliCredential, type TokenCredential } from '@azure/identity';
import type { Settings } from '../../shared/settings/settings.ts';
import { errorMessage } from '../local/error-message.ts';

/** Asks for a token at once: inside a storage request, a failure would only read "no answer". */
export async function azureLogin(settings: Settings): Promise<TokenCredential> {
  if (settings.AzureWebJobsStorage !== undefined) {
    throw new Error('--azure-login needs AzureWebJobsStorage__accountName in place of AzureWebJobsStorage.');
  }
  const credential = new AzureCliCredential();
  await credential.getToken('https://storage.azure.com/.default').catch((cause: unknown) => {
    throw new Error(`--azure-login got no token. Install the Azure CLI and run az login. ${errorMessage(cause)}`, {
      cause,
    });
  });
  return credential;
}
