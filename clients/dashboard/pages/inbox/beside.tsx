import type { ReactNode } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { api, saveFile } from '../../api.js';
import { Lines, Outside } from '../../ui/bits.js';
import { ActionButton } from '../../ui/buttons.js';
import { Card } from '../../ui/page.js';
import { RemarksEditor } from '../people/remarks.js';
import { Standing } from '../people/standing.js';

/** Whom a conversation is with. */
export function Beside({ group, participants }: Reply<'GET /conversations/:id'>['conversation']): ReactNode {
  const [person] = participants;
  if (!person) return null;
  if (group)
    return (
      <Card title="In this group">
        {participants.map(({ personId, name, profileUrl, headline }) => (
          <Lines key={personId} main={<Outside href={profileUrl}>{name}</Outside>} sub={headline} />
        ))}
      </Card>
    );
  return (
    <Card
      title="About them"
      lead={person.location}
      actions={<Outside href={person.profileUrl}>LinkedIn ↗</Outside>}
    >
      <RemarksEditor {...person} id={person.personId} />
      <Standing id={person.personId} profileUrl={person.profileUrl} />
      <div className="row">
        <ActionButton
          label="Export their messages"
          needs="read"
          run={() =>
            api.download('GET /exports/conversations', { query: { person: person.personId } }).then(saveFile)
          }
        />
      </div>
    </Card>
  );
}
