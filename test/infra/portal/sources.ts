// The files that Bicep builds the workbook and the alerts from.
import { readFileSync } from 'node:fs';
import { parse } from 'yaml';

const read = (name: string) => readFileSync(`infra/azure/portal/${name}`, 'utf8');

export const eventsQuery = read('events.kql');
export const alerts: { name: string; query: string; splitBy?: string }[] = parse(read('alerts.yaml'));
export const panels: { title: string; query: string }[] = parse(read('workbook.yaml'));
