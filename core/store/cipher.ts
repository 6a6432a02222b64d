import { createCipheriv, createDecipheriv, hkdfSync, randomBytes } from 'node:crypto';
import { AndanteError } from '../errors.js';
import { Secret } from '../secret.js';

export interface Cipher {
  seal(plain: Secret, context: string): string;
  /** `context` must be the one that the value was sealed with. */
  open(sealed: string, context: string): Secret;
  canOpen(sealed: string): boolean;
  isCurrent(sealed: string): boolean;
}

const ALGORITHM = 'aes-256-gcm';
const TAG = { authTagLength: 16 };

function derive(material: string, purpose: string, bytes: number): Buffer {
  return Buffer.from(hkdfSync('sha256', material, '', `andante ${purpose}`, bytes));
}

/** Seals as `keyId.nonce.ciphertext.tag`. The first key seals and every key opens, which is how a key is rotated. */
export function createCipher(materials: Secret<string[]>): Cipher {
  const keys = materials.reveal().map((material) => ({
    id: derive(material, 'key id', 4).toString('hex'),
    bytes: derive(material, 'encryption', 32),
  }));
  const [current] = keys;
  if (!current) throw new RangeError('There is no encryption key.');
  return {
    seal(plain: Secret, context: string): string {
      const nonce = randomBytes(12);
      const cipher = createCipheriv(ALGORITHM, current.bytes, nonce, TAG).setAAD(Buffer.from(context));
      const sealed = Buffer.concat([cipher.update(plain.reveal(), 'utf8'), cipher.final()]);
      return [
        current.id,
        ...[nonce, sealed, cipher.getAuthTag()].map((part) => part.toString('base64url')),
      ].join('.');
    },

    open(sealed: string, context: string): Secret {
      const [id, nonce = '', ciphertext = '', tag = ''] = sealed.split('.');
      const key = keys.find((candidate) => candidate.id === id);
      if (!key) {
        throw new AndanteError(
          'unavailable',
          `A stored secret was encrypted with the key ${id}, which this process does not have.`,
          'Put the old key back in ANDANTE_ENCRYPTION_KEY, after the new one and a comma. If it is lost, run `andante discard-lost-secrets`.',
        );
      }
      const decipher = createDecipheriv(ALGORITHM, key.bytes, Buffer.from(nonce, 'base64url'), TAG);
      decipher.setAAD(Buffer.from(context)).setAuthTag(Buffer.from(tag, 'base64url'));
      return new Secret(
        Buffer.concat([decipher.update(ciphertext, 'base64url'), decipher.final()]).toString('utf8'),
      );
    },

    canOpen: (sealed: string): boolean => keys.some(({ id }) => sealed.startsWith(`${id}.`)),
    isCurrent: (sealed: string): boolean => sealed.startsWith(`${current.id}.`),
  };
}
