export { eventually } from '../../infra/local/eventually.ts';
