/* eslint-disable @typescript-eslint/no-require-imports */
// Libraries that few programs need, but that synchronous code must be able to load. This is CommonJS because a plain
// `require` is the one synchronous load that a user's bundler can follow.
export = {
  iconv: (): typeof import('iconv-lite') => require('iconv-lite') as typeof import('iconv-lite'),
  xmldom: (): typeof import('@xmldom/xmldom') => require('@xmldom/xmldom') as typeof import('@xmldom/xmldom'),
  xpath: (): typeof import('xpath') => require('xpath') as typeof import('xpath'),
};
