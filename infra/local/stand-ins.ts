import { startBusinessCentral } from './stand-ins/business-central/index.ts';
import { startNextiva } from './stand-ins/nextiva/index.ts';

/** Every stand-in that the environment starts. Each appears on the environment under its name here. */
export const standInStarters = {
  businessCentral: startBusinessCentral,
  nextiva: startNextiva,
};
