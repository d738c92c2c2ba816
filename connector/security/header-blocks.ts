import { createHash, randomBytes } from 'node:crypto';
import type { Identity } from '../transports/transport.js';
import { escapeAttribute, escapeText } from '../xml/escape.js';
import { BASE64_BINARY, OWN_HEADERS, USERNAME_TOKEN_PROFILE, WSSE, WSSE11, WSU } from './names.js';

/** Puts blocks first in the Header of an envelope that `writeEnvelope` wrote, where `>` in a value is escaped. */
export function withHeaderBlocks(xml: string, blocks: string): string {
  const content = xml.indexOf('>', xml.indexOf('<soap:Envelope')) + 1;
  const open = '<soap:Header>';
  const rest = xml.startsWith(open, content) ? xml.slice(content + open.length) : `</soap:Header>${xml.slice(content)}`;
  return xml.slice(0, content) + open + blocks + rest;
}

/** A server must not ignore a request's tokens, but a client is free not to verify a reply. */
export function securityBlock(content: string, message: 'request' | 'reply'): string {
  const demand = message === 'request' ? ' soap:mustUnderstand="1"' : '';
  return `<wsse:Security xmlns:wsse="${WSSE}" xmlns:wsu="${WSU}"${demand}>${content}</wsse:Security>`;
}

export function ownBlock(name: 'authUser' | 'action', text: string): string {
  return `<iec:${name} xmlns:iec="${OWN_HEADERS}">${escapeText(text)}</iec:${name}>`;
}

/** Ties a reply to the signature of its request (SOAP Message Security 1.1, section 8.5). */
export function signatureConfirmation(signatureValue: string): string {
  return `<wsse11:SignatureConfirmation xmlns:wsse11="${WSSE11}" Value="${escapeAttribute(signatureValue)}"/>`;
}

/** UsernameToken Profile 1.1, section 3.1. The digest's SHA-1 is the profile's choice. */
export function usernameToken({ userName = '', password = '' }: Identity, form: 'text' | 'digest'): string {
  const nonce = randomBytes(16);
  const created = new Date().toISOString();
  const [type, proof] =
    form === 'text'
      ? ['PasswordText', escapeText(password)]
      : ['PasswordDigest', createHash('sha1').update(nonce).update(created).update(password).digest('base64')];
  return (
    `<wsse:UsernameToken><wsse:Username>${escapeText(userName)}</wsse:Username>` +
    `<wsse:Password Type="${USERNAME_TOKEN_PROFILE}#${type}">${proof}</wsse:Password>` +
    `<wsse:Nonce EncodingType="${BASE64_BINARY}">${nonce.toString('base64')}</wsse:Nonce>` +
    `<wsu:Created>${created}</wsu:Created></wsse:UsernameToken>`
  );
}
