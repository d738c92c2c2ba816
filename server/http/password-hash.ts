import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

export interface PasswordHash {
  /** The binary logarithm of scrypt's N. */
  readonly ln: number;
  readonly r: number;
  readonly p: number;
  readonly salt: Buffer;
  readonly key: Buffer;
}

/** 16 MiB for each check. */
const COST = { ln: 14, r: 8, p: 5 };
const MOST_MEMORY = 256 * 1024 * 1024;

function derive(password: string, { ln, r, p, salt }: Omit<PasswordHash, 'key'>, length: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    const options = { N: 2 ** ln, r, p, maxmem: 2 * MOST_MEMORY };
    scrypt(password.normalize('NFC'), salt, length, options, (error, key) => (error ? reject(error) : resolve(key)));
  });
}

/** A salted scrypt hash for a password file, in the PHC string format. */
export async function hashPassword(password: string): Promise<string> {
  const salt = randomBytes(16);
  const key = await derive(password, { ...COST, salt }, 32);
  const encoded = [salt, key].map((bytes) => bytes.toString('base64').replaceAll('=', ''));
  return `$scrypt$ln=${COST.ln},r=${COST.r},p=${COST.p}$${encoded.join('$')}`;
}

export function parsePasswordHash(text: string): PasswordHash | undefined {
  const form = /^\$scrypt\$ln=([1-9]\d?),r=([1-9]\d?),p=([1-9]\d?)\$([A-Za-z\d+/]{11,})\$([A-Za-z\d+/]{43})$/;
  const [, ln, r, p, salt, key] = form.exec(text) ?? [];
  if (salt === undefined || key === undefined || 128 * 2 ** Number(ln) * Number(r) > MOST_MEMORY) return undefined;
  const cost = { ln: Number(ln), r: Number(r), p: Number(p) };
  return { ...cost, salt: Buffer.from(salt, 'base64'), key: Buffer.from(key, 'base64') };
}

/** With no hash it does the same work and says no, so that the time taken does not tell which users exist. */
export async function verifyPassword(password: string, hash: PasswordHash | undefined): Promise<boolean> {
  const key = await derive(password, hash ?? { ...COST, salt: Buffer.alloc(16) }, 32);
  return hash !== undefined && timingSafeEqual(key, hash.key);
}
