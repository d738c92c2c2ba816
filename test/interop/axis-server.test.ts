import { join } from 'node:path';
import { beforeAll, describe, expect, it } from 'vitest';
import { axis, compileJava } from '../support/java.js';
import { projectRoot } from '../support/processes.js';
import { describeWith } from '../support/requirements.js';
import { daoFor, DECIMAL, failureOf, HARD_TEXT, itComputes, LARGEST_LONG, withoutCr } from './lab.js';

describeWith(axis.requirements, 'an Axis 1.4 server', () => {
  let url;

  beforeAll(async () => {
    const sources = ['AxisLab', 'Part', 'NoStock'].map((name) => `axis/lab/${name}.java`);
    const java = await compileJava(axis, ['axis/AxisServer.java', ...sources]);
    ({ url } = await java.serve('AxisServer', [join(projectRoot, 'test', 'peers', 'axis', 'lab', 'server.wsdd')]));
  });

  describe('in the encoded style', () => {
    let peer;
    beforeAll(async () => {
      peer = await daoFor(`${url}/Encoded`);
    });

    itComputes(() => peer, { rpc: true, sentText: withoutCr(HARD_TEXT) });

    it('takes and sends nil for an array', async () => {
      expect(await peer.dao.bracket(null)).toBeNull();
    });

    it('takes a cycle, and sends multiRefs', async () => {
      const part = { name: 'ring', id: 1n, tags: [], parent: { name: 'other', id: 2n, tags: null, parent: null } };
      part.parent.parent = part;
      const [first, gap, second] = await peer.dao.twice(part);
      expect([first.name, first.parent.id, gap]).toEqual(['cyclic', 2n, null]);
      expect(second).toBe(first);
      expect(first.parent.parent).toBe(first);
    });

    it('transposes an array of two dimensions', async () => {
      expect(
        await peer.dao.transpose([
          [1, 2, 3],
          [4, 5, 6],
        ]),
      ).toEqual([
        [1, 4],
        [2, 5],
        [3, 6],
      ]);
      expect(await peer.dao.transpose([[7]])).toEqual([[7]]);
      expect(await peer.dao.transpose([[]])).toEqual([]);
    });

    it('takes and sends a Map, whose keys and values keep their types', async () => {
      const map = new Map([
        ['a', 1],
        ['b', 2.5],
        ['c', LARGEST_LONG],
        [4, 'four'],
        ['e', true],
        ['f', null],
      ]);
      expect(await peer.dao.swap(map)).toEqual(
        new Map([
          [1, 'Integer a'],
          [2.5, 'Double b'],
          [LARGEST_LONG, 'Long c'],
          ['four', 'String 4'],
          [true, 'Boolean e'],
          ['f', null],
        ]),
      );
      expect(await peer.dao.swap(new Map())).toEqual(new Map());
    });
  });

  // Here Axis's WSDL allows no nil parameter and no empty array.
  it('computes in the wrapped document style', async () => {
    const { dao } = await daoFor(`${url}/Wrapped`);
    expect(await dao.subtract({ a: LARGEST_LONG, b: 1 })).toBe(LARGEST_LONG - 1n);
    expect(await dao.negate({ amount: DECIMAL })).toBe(`-${DECIMAL}`);
    expect(await dao.bracket({ texts: ['é'] })).toEqual(['<é>']);
    const part = { name: 'bolt', id: 1n, tags: ['M8'], parent: null };
    expect(await dao.revise({ part })).toEqual({ name: null, id: 2n, tags: ['M8', 'bolt'], parent: part });
    const fault = await failureOf(dao.reserve({ sku: 'A', count: 5 }));
    // The detail has no type, and is named after the Java class, not as in the WSDL. So it stays XML.
    expect(fault.detail.selectText('lab.NoStock/available')).toBe('4');
    expect(await failureOf(dao.reserve({ sku: 'A', count: 0 }))).toMatchObject({
      faultCode: 'Server.userException',
      message: 'java.lang.IllegalArgumentException: Cannot reserve 0 of A',
    });
  });
});
