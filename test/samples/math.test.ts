import { expect, it } from 'vitest';
import { runSample } from './run-sample.js';

it('npm start generates the DAO that is checked in, and prints the sum and the average', async () => {
  const lines = await runSample('math', 'org/myOrg/Math/MathDAO.ts');
  expect(lines.slice(2)).toEqual(['4 + 5 = 9', 'The average of 4, 5, 6 and 7 is 5.5']);
});
