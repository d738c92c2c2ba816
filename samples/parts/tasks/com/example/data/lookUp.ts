import { Group } from 'ie-connector';
import { parts, uses } from './catalogue.js';

export default function lookUp({ number }: { number: string }): Group[] {
  const matches = parts.filter((part) => part.number === number);
  const children = uses.filter((use) => use.parent === number);
  return [new Group('part', matches), new Group('uses', children), new Group('parts', parts)];
}
