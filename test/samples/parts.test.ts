import { expect, it } from 'vitest';
import { runSample } from './run-sample.js';

it('the parts catalogue is searched, listed, refused and reported', async () => {
  const lines = await runSample('parts', 'com/example/Parts/PartsDAO.ts');
  expect(lines.filter((line) => line.startsWith('  '))).toEqual([
    '  P-110 Wheel with axle bearing, 12.50',
    '  P-210 Axle, 6.75',
    '  2 x Wheel with axle bearing',
    '  1 x Frame',
    '  1 x Axle',
    '  6 x Bolt M8 <zinc>',
    '  com.example.NoSuchPart: Das Teil P-999 gibt es nicht.',
    expect.stringMatching(/^ {2}Not sent: .*limit must be at most 50/),
    expect.stringMatching(/^ {2}Client: The parameter category .* The nearest known one is "steel"\.$/),
  ]);
  expect(lines).toContain('<caption>Bill of materials of P-110</caption>');
  expect(lines).toContain('<td>Bolt M8 &lt;zinc&gt;</td>');
});
