// Progress goes to standard error: a bar on a terminal, plain lines anywhere else.
import { SingleBar } from 'cli-progress';

interface Progress {
  update(customers: number): void;
  stop(): void;
}

/** Without a total there is nothing to draw a bar against. */
export function startProgress(total: number | undefined, stream: NodeJS.WriteStream = process.stderr): Progress {
  if (stream.isTTY && total) {
    const bar = new SingleBar({ stream, format: '[{bar}] {value} of {total} customers, {duration_formatted}' });
    bar.start(total, 0);
    return {
      update(customers) {
        bar.setTotal(Math.max(total, customers));
        bar.update(customers);
      },
      stop: () => bar.stop(),
    };
  }
  let shown: number | undefined;
  return {
    update(customers) {
      if (customers !== shown) stream.write(`Read ${customers}${total ? ` of ${total}` : ''} customers.\n`);
      shown = customers;
    },
    stop: () => undefined,
  };
}
