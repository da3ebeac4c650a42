export { startAzurite, type Azurite } from '../../infra/local/azurite.ts';
