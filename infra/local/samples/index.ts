// Sample data for the local environment. Every name, number and conversation is made up.

export { sampleCustomers } from './customers.ts';
export { sampleHistory, sampleScript } from './interactions.ts';
