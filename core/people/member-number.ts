/**
 * LinkedIn's own number for a member, as in `urn:li:member:87305200`. A member id and a Sales Navigator id are both base64 of
 * two bytes for their kind, six bytes for this number, and a signature. So the number shows that the two are one person's.
 */
export function memberNumberOf(id: string): number {
  return Buffer.from(id.padEnd(12, 'A'), 'base64url').readUIntBE(2, 6);
}
