export type * from './address.ts';
export { createAddressReader, isReadableNumber } from './address-reader.ts';
export { isKnownRegion } from './region.ts';
export { displayAddress, maskAddress } from './show-address.ts';
