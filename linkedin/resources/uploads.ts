import { LinkedInError } from '../errors.js';
import type { OutgoingFile, UploadedFile } from '../provider.js';
import type { Wire } from '../strategies.js';
import type { UploadSlot } from '../wire/http.js';
import { type Node, unexpectedShape } from '../wire/node.js';

/** They say who asks or how the bytes are framed, which a response may not decide. */
const OWN_HEADERS =
  /^(host|cookie|csrf-token|user-agent|content-(length|type)|transfer-encoding|connection|keep-alive|upgrade|expect|proxy-.*)$/i;

function parseUploadSlot(root: Node): UploadSlot & { urn: string } {
  const value = root.get('value').or(root.get('data', 'value'));
  const [urn, address] = [value.get('urn').text, value.get('singleUploadUrl').text];
  if (!urn || !address) throw unexpectedShape('where to upload the file');
  const given = value.get('singleUploadHeaders');
  const headers = given.keys.flatMap((name) => {
    const { text } = given.get(name);
    return text && /^[\w-]+$/.test(name) && !OWN_HEADERS.test(name) ? [[name, text]] : [];
  });
  return { urn, address, headers: Object.fromEntries(headers) };
}

/** An upload reaches nobody until a message names it. So it needs no intent, and an unclear one may be made again. */
export async function uploadFile(
  { http }: Wire,
  { bytes, name, mediaType }: OutgoingFile,
): Promise<UploadedFile> {
  const request = {
    path: 'voyagerVideoDashMediaUploadMetadata',
    query: { action: 'upload' },
    inline: true,
    body: {
      mediaUploadType: mediaType.startsWith('image/')
        ? 'MESSAGING_PHOTO_ATTACHMENT'
        : 'MESSAGING_FILE_ATTACHMENT',
      fileSize: bytes.length,
      filename: name,
    },
  };
  try {
    const { urn, ...slot } = parseUploadSlot(await http.write(request, async () => {}));
    await http.upload(slot, mediaType, bytes);
    return { urn, name, mediaType, size: bytes.length };
  } catch (error) {
    const isUnclear = error instanceof LinkedInError && error.kind === 'unclear';
    throw isUnclear
      ? new LinkedInError('unavailable', 'LinkedIn gave no clear response to an upload.')
      : error;
  }
}
