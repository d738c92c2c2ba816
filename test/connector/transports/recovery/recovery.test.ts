import { afterEach, describe, expect, it, vi } from 'vitest';
import { ConnectorError } from '../../../../connector/index.js';
import { backOff } from '../../../../connector/transports/recovery/back-off.js';
import { Failover, splitUrls } from '../../../../connector/transports/recovery/failover.js';
import { withOutcome } from '../../../../connector/transports/recovery/outcome.js';

const settings = { 'retry.count': 2, 'retry.delay': 100, 'retry.maxDelay': 1000 };

afterEach(() => vi.restoreAllMocks());

describe('recovery', () => {
  it.each(['It broke', 'It broke.'])('adds the outcome to %j as a sentence of its own', (message) => {
    expect(withOutcome(new ConnectorError('TIMEOUT', message), 'unknown').message).toMatch(/^It broke\. The outcome/);
  });

  it('doubles the delay up to the maximum, less a random part of up to half', () => {
    const delays = (random) => {
      vi.spyOn(Math, 'random').mockReturnValue(random);
      return [1, 2, 3, 5, 5000].map((failures) => backOff(failures, settings));
    };
    expect(delays(0)).toEqual([100, 200, 400, 1000, 1000]);
    expect(delays(1)).toEqual([50, 100, 200, 500, 500]);
  });

  it('passes over a failed server for a time, counting failures that come together once', () => {
    const now = vi.spyOn(performance, 'now').mockReturnValue(1);
    const failover = new Failover(['a', 'b'], settings);
    for (let n = 0; n < 9; n++) failover.failed('a');
    expect([failover.choose(), failover.choose('a'), failover.choose(undefined, new Set('b'))]).toEqual([
      'b',
      'b',
      'a',
    ]);
    now.mockReturnValue(101);
    expect([failover.choose(), failover.choose('b'), failover.choose('b', new Set('ab'))]).toEqual([
      'a',
      'b',
      undefined,
    ]);
  });

  it('splits a list of URLs only before a scheme', () => {
    expect(splitUrls(' http://a/x?k=1,2 , https://u:p,q@b\nstomp+ssl://c ')).toEqual([
      'http://a/x?k=1,2',
      'https://u:p,q@b',
      'stomp+ssl://c',
    ]);
  });
});
