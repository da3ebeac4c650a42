import { createAddressReader, type AddressRules } from '../../shared/addresses/index.ts';

export function readerFor(defaultRegion = 'US', rules: Partial<AddressRules> = {}) {
  return createAddressReader({ defaultRegion, ownNumbers: [], ownEmailDomains: [], ...rules });
}
