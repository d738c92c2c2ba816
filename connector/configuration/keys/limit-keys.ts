import { getHeapStatistics } from 'node:v8';
import { integer, type ValuesOf } from '../key.js';

/** V8 counts the young generation in its limit, though what a message keeps cannot stay there. It grew in V8 13. */
const YOUNG_BYTES = (parseInt(process.versions.v8) >= 13 ? 192 : 48) * 1024 * 1024;
const { heap_size_limit: heapLimit } = getHeapStatistics();

/** A message that exhausted the heap would end the process, so the limits on what is held follow its size. */
const HEAP_BYTES = Math.max(heapLimit - YOUNG_BYTES, heapLimit / 2);

/** Limits on the XML of a message that is read. Clients and servers share them. */
export const limitKeys = {
  /** Bytes of XML in one message, after decompression. Default: 128 MiB, or an eighth of the heap if that is less. */
  'limits.messageBytes': integer(Math.min(128 * 1024 * 1024, Math.floor(HEAP_BYTES / 8)), 1),
  /** Elements and attributes in one message. Default: one for each 320 bytes of the heap. */
  'limits.nodes': integer(Math.floor(HEAP_BYTES / 320), 1),
  /** Elements within elements. Default: 500. */
  'limits.depth': integer(500, 1),
  /** Attributes on one element, namespace declarations included. Default: 1,000. */
  'limits.attributes': integer(1000, 1),
  /** Elements that encoded references repeat, were every one written out. Default: 5,000,000. */
  'limits.referenceExpansion': integer(5_000_000, 1),
  /** Items that the encoded arrays of one message declare beyond those that they hold. Default: 1,000,000. */
  'limits.arraySize': integer(1_000_000, 1),
};

export type Limits = ValuesOf<typeof limitKeys>;
