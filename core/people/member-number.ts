/**
 * LinkedIn's own number for a member, as in `urn:li:member:87305200`. A member id and a Sales Navigator id are both base64 of
 * two bytes for their kind, six bytes for this number, and a signature. So the number shows that the two are one person's.
 */
export function memberNumberOf(id: string): number {
  return Buffer.from(id.padEnd(12, 'A'), 'base64url').readUIntBE(2, 6);
}

/** A regular expression for the ids of one kind that have this number. Their 11th character also holds two bits of the signature. */
export function idPatternOf(kind: 'ACoA' | 'ACwA', memberNumber: number): string {
  const starts = [0, 1, 2, 3].map((bits) => {
    const bytes = Buffer.from(kind.padEnd(12, 'A'), 'base64url');
    bytes.writeUIntBE(memberNumber, 2, 6);
    bytes.writeUInt8(bits << 6, 8);
    return bytes.toString('base64url');
  });
  const lastCharacters = starts.map((start) => start.charAt(10).replace('-', '\\-'));
  return `^${starts[0]?.slice(0, 10)}[${lastCharacters.join('')}]`;
}
