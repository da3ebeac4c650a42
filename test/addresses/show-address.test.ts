import { expect, it } from 'vitest';
import { displayAddress, maskAddress } from '../../shared/addresses/index.ts';

it.each([
  ['tel:+16175550119', '***0119'],
  ['(617) 555-0119', '***0119'],
  ['555-0119', '***19'],
  ['4410', '***'],
  ['Pat Doe', '***'],
  ['', ''],
  ['mailto:pat@shop.example', 'p***@shop.example'],
  ['Pat Doe <p@shop.example>, sam@shop.example', '***@shop.example'],
  ['sip:6175550119@6175550119.example', '6***@***.example'],
])('masks %j as %j', (text, masked) => {
  expect(maskAddress(text)).toBe(masked);
});

it.each([
  ['tel:+441614960321', '+44 161 496 0321'],
  ['mailto:pat@shop.example', 'pat@shop.example'],
  ['mailto:pat@xn--bcher-kva.example', 'pat@bücher.example'],
] as const)('shows %s as %s', (key, shown) => {
  expect(displayAddress(key)).toBe(shown);
});
