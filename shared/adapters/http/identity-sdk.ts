// Loaded on demand. Naming the one class here lets the bundler leave the rest of the SDK out.
export { ManagedIdentityCredential } from '@azure/identity';
