import type { CustomerRecord } from '../directory/directory-rows.ts';
import { createRecords } from '../timeline/records.ts';
import { directoryOf } from '../wiring/directory.ts';
import type { Platform } from '../wiring/platform.ts';

/** From the directory, or from BC for a customer made since its last refresh. */
export function findCustomer(platform: Platform, number: string): Promise<CustomerRecord | undefined> {
  const businessCentral = platform.businessCentral.foreground;
  return createRecords({ ...platform, businessCentral, directory: directoryOf(platform) }).customer(number);
}
