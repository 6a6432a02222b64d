import { randomUUID } from 'node:crypto';
import { BadRequest, valueAt } from '../http/restli.js';
import { orMissing, type Route } from '../http/route.js';

const LARGEST_FILE_BYTES = 20 * 1024 * 1024;
const urnOf = (id: string): string => `urn:li:digitalmediaAsset:${id}`;

/** A file is announced, and its bytes then go to the address in the answer. */
export const uploadRoutes: Route[] = [
  {
    operation: 'announce_upload',
    method: 'POST',
    matches: (asked) =>
      asked.path === 'voyagerVideoDashMediaUploadMetadata' && asked.text('action') === 'upload',
    answer({ asked, state, viewer, origin }) {
      const [id, name, size] = [
        randomUUID(),
        asked.needs('body.filename'),
        valueAt(asked.input, 'body.fileSize'),
      ];
      if (typeof size !== 'number' || size > LARGEST_FILE_BYTES) throw new BadRequest('Bad size');
      if (!/^MESSAGING_(FILE|PHOTO)_ATTACHMENT$/.test(asked.needs('body.mediaUploadType')))
        throw new BadRequest('Bad type');
      state.act(viewer, { type: 'upload', urn: urnOf(id), file: { name, size } });
      return {
        value: {
          urn: urnOf(id),
          singleUploadUrl: `${origin}/dms-uploads/${id}?ca=messaging`,
          singleUploadHeaders: { 'media-type-family': 'DOCUMENT' },
        },
      };
    },
  },
  {
    operation: 'upload_file',
    method: 'PUT',
    matches: (asked) => asked.path.startsWith('/dms-uploads/'),
    answer({ asked, state, viewer }) {
      const urn = urnOf(asked.path.replace('/dms-uploads/', ''));
      const announced = orMissing(state.activityOf(viewer).uploads.get(urn));
      if (
        valueAt(asked.input, 'body.size') !== announced.size ||
        !asked.text('ca') ||
        !asked.text('body.family')
      )
        throw new BadRequest('It is not what was announced');
      const file = {
        ...announced,
        mediaType: asked.needs('body.mediaType'),
        sha256: asked.needs('body.sha256'),
      };
      state.act(viewer, { type: 'upload', urn, file });
      return {};
    },
  },
];
