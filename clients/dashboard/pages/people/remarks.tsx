import { type ReactNode, useId } from 'react';
import type { Body } from '../../../../api/contract/operations.js';
import type { Remarks, RemarksQuery } from '../../../../core/people/remarks.js';
import { api, useApi, useChange } from '../../api.js';
import { useMay } from '../../ui/access.js';
import { Choice } from '../../ui/choice.js';
import { useDraft, useField } from '../../ui/draft.js';
import { Input, Select } from '../../ui/form.js';
import { Problem } from '../../ui/states.js';
import { useUrlFilter } from '../../ui/url-filters.js';
import { NoteForm } from './note.js';

type Outcome = NonNullable<Remarks['outcome']>;

const OUTCOMES: Record<Outcome, string> = {
  interested: 'Interested',
  meeting: 'Meeting',
  not_interested: 'Not interested',
};

interface Remarked {
  tags: string[];
  note: string | null;
  outcome: Outcome | null;
}

const useTags = (): string[] => useApi('GET /tags').data?.tags.map(({ name }) => name) ?? [];

export function RemarkBadges({ outcome, tags }: Remarked): ReactNode {
  return (
    (outcome || tags.length > 0) && (
      <span className="tags">
        {outcome && (
          <span className={`badge ${outcome === 'not_interested' ? 'bad' : 'good'}`}>
            {OUTCOMES[outcome]}
          </span>
        )}
        {tags.map((tag) => (
          <bdi key={tag} className="badge">
            {tag}
          </bdi>
        ))}
      </span>
    )
  );
}

/** The filters by tag and by outcome, and their fields. */
export function useRemarkFilters(): [RemarksQuery, ReactNode] {
  const [tag, setTag] = useUrlFilter('tag');
  const [outcome, setOutcome] = useUrlFilter('outcome');
  // A chosen tag stays on offer when its last person loses it.
  const tags = [...useTags(), ...(tag ? [tag] : [])];
  return [
    { tag: tag || undefined, outcome: (outcome || undefined) as RemarksQuery['outcome'] },
    <>
      <Select
        label="Filter by tag"
        options={{ '': 'Any', ...Object.fromEntries(tags.map((name) => [name, name])) }}
        value={tag}
        onChange={({ target }) => setTag(target.value)}
      />
      <Select
        label="Filter by outcome"
        options={{ '': 'Any', ...OUTCOMES, none: 'None yet' }}
        value={outcome}
        onChange={({ target }) => setOutcome(target.value)}
      />
    </>,
  ];
}

/** Each change is saved as it is made. */
export function RemarksEditor({ id, tags, note, outcome }: Remarked & { id: string }): ReactNode {
  const change = useChange((body: Body<'PATCH /people/:id'>) =>
    api.call('PATCH /people/:id', { params: { id }, body }),
  );
  const [suggestions, suggestionsId] = [useTags().filter((tag) => !tags.includes(tag)), useId()];
  const [typedTags, setTypedTags] = useField(useDraft(`tags:${id}`, { about: id }), 'tags', '');
  const mayEdit = useMay();

  function addTags(): void {
    const addTags = typedTags.split(',').flatMap((tag) => tag.trim() || []);
    if (addTags.length === 0) return;
    setTypedTags('');
    change
      .mutateAsync({ addTags })
      .catch(() => setTypedTags((now) => [typedTags, now].filter(Boolean).join(', ')));
  }

  if (!mayEdit)
    return (
      <>
        <RemarkBadges tags={tags} note={note} outcome={outcome} />
        {note && <p className="text">{note}</p>}
      </>
    );
  return (
    <>
      <Choice
        label="Outcome"
        options={OUTCOMES}
        value={outcome}
        onChoose={(chosen) => change.mutate({ outcome: chosen === outcome ? null : chosen })}
      />
      {outcome === 'not_interested' && (
        <small>Campaigns will not contact this person. You can still reply to them.</small>
      )}
      {outcome === 'meeting' && (
        <small>Their sequences have stopped. A new campaign can still contact them.</small>
      )}
      <div className="stack close">
        <Input
          label="Tags"
          placeholder="Type a tag and press Enter"
          list={suggestionsId}
          value={typedTags}
          onChange={({ target }) => setTypedTags(target.value)}
          onKeyDown={({ key, nativeEvent }) => key === 'Enter' && !nativeEvent.isComposing && addTags()}
          onBlur={addTags}
        />
        <datalist id={suggestionsId}>
          {suggestions.map((tag) => (
            <option key={tag} value={tag} />
          ))}
        </datalist>
        <div className="tags">
          {tags.map((tag) => (
            <button
              key={tag}
              type="button"
              className="badge"
              aria-label={`Remove the tag ${tag}`}
              onClick={() => change.mutate({ removeTags: [tag] })}
            >
              <bdi>{tag}</bdi> ×
            </button>
          ))}
        </div>
      </div>
      <NoteForm key={id} id={id} note={note ?? ''} />
      <Problem error={change.error} />
    </>
  );
}
