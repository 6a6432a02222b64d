import type { GivenStep } from '../../../../core/outreach/sequence.js';

export const STEP_NAMES: Record<GivenStep['type'], string> = {
  invite: 'Invite',
  message: 'Message',
  inmail: 'InMail',
  wait: 'Wait',
  visit: 'Visit the profile',
  follow: 'Follow',
  like: 'Like the latest post',
  branch: 'Branch',
  withdraw: 'Withdraw the invitation',
  webhook: 'Emit a webhook',
  end: 'End',
};

const WAYS: Record<string, string> = { true: ', then ', false: ', otherwise ' };

/** Such as `2.true.1` to "2, then 1". */
export function describePosition(position: string): string {
  return position
    .split('.')
    .map((part) => WAYS[part] ?? part)
    .join('');
}

export function describeStep({ position, type }: { position: string; type: GivenStep['type'] }): string {
  return `${describePosition(position)}. ${STEP_NAMES[type]}`;
}
