import { readdirSync, readFileSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { COMPANION_API, companionEntities } from '../../shared/adapters/business-central/companion-contract.ts';

const folder = new URL('../../infra/business-central/dialer/src/', import.meta.url);
const sources = readdirSync(folder).map((name) => readFileSync(new URL(name, folder), 'utf8'));

const captures = (text: string, pattern: RegExp) => [...text.matchAll(pattern)].map((match) => match[1]);
const property = (source: string, name: string) => new RegExp(`^\\s*${name} = '?([^';]*)'?;`, 'm').exec(source)?.[1];
const apiPages = sources.filter((source) => property(source, 'PageType') === 'API');
const pageOf = (set: string) => apiPages.find((source) => property(source, 'EntitySetName') === set) ?? '';

it('has one API page for each entity set of the contract, and no other', () => {
  const sets = apiPages.map((source) => property(source, 'EntitySetName') ?? '');
  expect(sets.sort()).toEqual(Object.keys(companionEntities).sort());
});

describe.each(Object.entries(companionEntities))('the page of %s', (set, entity) => {
  const source = pageOf(set);

  it("is at the contract's address", () => {
    expect({
      publisher: property(source, 'APIPublisher'),
      group: property(source, 'APIGroup'),
      version: property(source, 'APIVersion'),
    }).toEqual(COMPANION_API);
  });

  it("has the contract's fields", () => {
    expect(captures(source, /^\s*field\((\w+);/gm)).toEqual(Object.keys(entity.shape));
  });

  it('allows no change or deletion, and a POST only where the contract has one', () => {
    const allows = (verb: string) => property(source, `${verb}Allowed`) !== 'false';
    const takesPost = set === 'customerRequests' || set === 'callLinks';
    expect(['Insert', 'Modify', 'Delete'].map(allows)).toEqual([takesPost, false, false]);
  });

  it('is in the permission set of the integration', () => {
    const permissions = sources.find((text) => /^permissionset \d+ "BCD Integration"/m.test(text));
    expect(permissions).toContain(`page ${captures(source, /^page \d+ ("[^"]+")/gm)[0]} = X`);
  });
});

it('opens the timeline of its own record type from each of the three cards', () => {
  const cards = sources.flatMap((source) => {
    const card = /^pageextension .* extends "(.+)"/m.exec(source)?.[1];
    return card ? [[card, ...captures(source, /Timeline\.Open\('(\w+)', Rec\."No\."\)/g)]] : [];
  });
  expect(Object.fromEntries(cards)).toEqual({
    'Customer Card': 'customer',
    'Contact Card': 'contact',
    'Opportunity Card': 'opportunity',
  });
});

it('locks no table, and commits nothing halfway', () => {
  expect(sources.join('\n')).not.toMatch(/LockTable|\bCommit\(|Customer\.ReadIsolation := IsolationLevel::UpdLock/i);
});
