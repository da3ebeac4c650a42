// The parts every stand-in server shares: a loopback server with fault injection, and a data file.
export { openDataFile } from './data-file.ts';
export { serveStandIn, type StandInServer } from './server.ts';
