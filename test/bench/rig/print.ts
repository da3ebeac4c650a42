import { availableParallelism, cpus, totalmem } from 'node:os';
import { NO_TARGET, type Row } from './rows.ts';

const verdict = ({ target, met }: Row) => (target === NO_TARGET ? '' : met ? 'met' : 'missed');

const machine = () =>
  `${availableParallelism()} cores (${cpus()[0]?.model.trim()}), ${Math.round(totalmem() / 2 ** 30)} GiB, ` +
  `${process.platform}, Node ${process.versions.node}`;

export const asJson = (rows: Row[]) => JSON.stringify(rows, null, 2);

export function asMarkdown(rows: Row[]) {
  const lines = [
    ['Work', 'Measured', 'Target', 'Result'],
    ['---', '---', '---', '---'],
    ...rows.map((row) => [row.name, row.value, row.target, verdict(row)]),
  ];
  return `${lines.map((cells) => `| ${cells.join(' | ')} |`).join('\n')}\n\nMachine: ${machine()}.`;
}

export function asText(rows: Row[]) {
  const lines = rows.map((row) => {
    const target = row.target === NO_TARGET ? '' : `; target: ${row.target}`;
    return `${verdict(row).padEnd(7)}${row.name}\n         ${row.value}${target}`;
  });
  return `${lines.join('\n')}\n\nMachine: ${machine()}.`;
}
