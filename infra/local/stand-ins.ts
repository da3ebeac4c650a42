import { startFaq } from './stand-ins/faq/index.ts';
import { startBusinessCentralWithFaultCodes } from './stand-ins/fault-codes/index.ts';
import { startGraph } from './stand-ins/graph/index.ts';
import { startNextiva } from './stand-ins/nextiva/index.ts';

/** Every stand-in that the environment starts. Each appears on the environment under its name here. */
export const standInStarters = {
  businessCentral: startBusinessCentralWithFaultCodes,
  nextiva: startNextiva,
  faq: startFaq,
  graph: startGraph,
};
