/** The one made-up tenant, company and application that the stand-in knows. */
export const TENANT = {
  id: '5a3b1e00-0000-4000-8000-00000000000a',
  environment: 'Sandbox',
  companyId: '5a3b1e00-0000-4000-8000-00000000000c',
  companyName: 'Sample Pools, Inc.',
  clientId: '5a3b1e00-0000-4000-8000-00000000000e',
  clientSecret: 'stand-in~secret+with&awkward=characters',
} as const;
