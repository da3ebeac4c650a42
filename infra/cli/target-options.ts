// The flags that say which installation a command works on.
import { Option } from 'commander';

export interface TargetOptions {
  /** `false` after `--no-data`. */
  data?: string | false;
  azureLogin?: boolean;
}

export const dataOptions = (): [Option, Option] => [
  new Option('--data <folder>', 'use the local environment running on this folder (default: .data, if one is)'),
  new Option('--no-data', 'ignore a running local environment'),
];

export const azureLoginOption = (): Option =>
  new Option('--azure-login', 'reach a deployed storage account as the user of `az login`');
