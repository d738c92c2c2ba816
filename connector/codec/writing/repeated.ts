import { within } from '../../errors/value-problem.js';
import type { Writer } from '../codec.js';
import { wrongType } from '../problems.js';
import { FacetProblem } from '../simple/facets.js';
import type { Output } from './output.js';

export function asArray(value: unknown): readonly unknown[] {
  if (!Array.isArray(value)) throw wrongType('an array', value);
  return value;
}

/** `+` builds a tree of pieces, which is dear to keep and to collect. So the tree is joined into one string this often. */
const BATCH_LENGTH = 16_384;

export function writeEach(items: readonly unknown[], write: Writer, output: Output): string {
  let xml = '';
  let batch = '';
  let index = 0;
  try {
    for (; index < items.length; index++) {
      const item = write(items[index], output);
      if (batch.length < BATCH_LENGTH) {
        batch += item;
      } else {
        xml += [batch, item].join('');
        batch = '';
      }
    }
  } catch (error) {
    throw within(error, index);
  }
  return xml + batch;
}

export function checkCount(count: number, min: number, max: number): void {
  if (count >= min && count <= max) return;
  const limit = count < min ? min : max;
  const words = `${count < min ? 'at least' : 'at most'} ${limit} ${limit === 1 ? 'item' : 'items'}`;
  throw new FacetProblem(`must have ${words}, not ${count}`);
}

/** Writes an array as a run of elements. */
export function repeatedWriter(write: Writer, min: number, max: number): Writer {
  return (value, output) => {
    const items = asArray(value);
    if (output.checkFacets) checkCount(items.length, min, max);
    return writeEach(items, write, output);
  };
}
