// `npm run chaos`. The seed fixes the traffic and the faults' dice; how processes interleave still varies.
import { Command, InvalidArgumentError, Option } from 'commander';
import { runChaos } from './run.ts';

function upTo(max: number) {
  return (text: string) => {
    if (!/^\d+$/.test(text) || Number(text) < 1 || Number(text) > max)
      throw new InvalidArgumentError(`Give a whole number from 1 to ${max}.`);
    return Number(text);
  };
}

const { seed, count, mode } = new Command('npm run chaos --')
  .option('--seed <n>', 'for the traffic and the faults', upTo(1e9), 1)
  .option('--count <n>', 'calls and emails in each mode', upTo(5000), 1000)
  .addOption(
    new Option('--mode <mode>', 'how the app talks to BC').choices(['standard', 'companion', 'both']).default('both'),
  )
  .parse()
  .opts<{ seed: number; count: number; mode: string }>();

for (const name of mode === 'both' ? ['standard', 'companion'] : [mode]) {
  console.log(`Chaos, ${name} mode: ${count} calls and emails, seed ${seed}`);
  const run = await runChaos({ seed, count, companion: name === 'companion' });
  console.log(
    `  ${run.requests} webhook requests, ${run.created} new customers, ${run.kills} processes killed, ${run.dropped} messages dropped ` +
      `and ${run.repeated} repeated, ${run.failedRequests} requests refused by BC and Nextiva, ${run.seconds} s`,
  );
  for (const problem of run.problems.slice(0, 20)) console.log(`  ${problem}`);
  console.log(
    run.problems.length === 0 ? '  The audit passed.' : `  The audit FAILED with ${run.problems.length} problems.`,
  );
  if (run.problems.length > 0) process.exitCode = 1;
}
