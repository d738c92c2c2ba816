import { integer, type ValuesOf } from '../key.js';

/** Limits on the XML of a message that is read. Clients and servers share them. */
export const limitKeys = {
  /** Bytes of XML in one message, after decompression. Default: 128 MiB. */
  'limits.messageBytes': integer(128 * 1024 * 1024, 1),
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
