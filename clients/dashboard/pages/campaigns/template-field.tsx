import { keepPreviousData, skipToken, useQuery } from '@tanstack/react-query';
import { createContext, type ReactNode, useContext, useRef } from 'react';
import type { Reply } from '../../../../api/contract/operations.js';
import { LONGEST_TEXT, longestNote } from '../../../../core/actions/action.js';
import { spellingsOf } from '../../../../core/wording/variables.js';
import { api } from '../../api.js';
import { count, nameOf } from '../../format.js';
import { Input, TextArea } from '../../ui/form.js';
import { Menu } from '../../ui/menu.js';
import { useSettled } from '../../ui/search.js';
import { AudienceContext } from './sample-lead.js';

type Kind = 'invite' | 'message' | 'inmail' | 'subject';
type Filled = Reply<'POST /lists/:id/leads/:person/preview'>;

/** Whether the step follows an `ask` step, so that its texts may use fields that the list lacks. */
export const AfterAsk = createContext(false);

interface TemplateProps {
  kind: Kind;
  stepId: string;
  label: string;
  path: string;
  hint?: string;
  required?: boolean;
  value: string;
  onChange(value: string): void;
  /** More buttons for this text. */
  children?: ReactNode;
}

/** The text as the chosen lead would get it, once the user has stopped typing for a moment. */
function useSample({ kind, stepId, value }: TemplateProps): Filled['sample'] | undefined {
  const { listId, campaignId, senders, lead } = useContext(AudienceContext);
  const afterAsk = useContext(AfterAsk);
  const text = useSettled(value);
  const request = {
    params: { id: listId, person: lead?.personId ?? '' },
    body: { type: kind === 'subject' ? ('inmail' as const) : kind, text, stepId, campaignId, afterAsk },
    userId: senders[0]?.userId,
  };
  const canAsk = lead !== undefined && senders.length > 0 && text.trim() !== '';
  const { data } = useQuery({
    queryKey: ['sample', request],
    queryFn: canAsk
      ? (): Promise<Filled> => api.call('POST /lists/:id/leads/:person/preview', request)
      : skipToken,
    placeholderData: keepPreviousData,
    refetchInterval: false,
  });
  return canAsk ? data?.sample : undefined;
}

function longestOf(kind: Kind, senders: readonly { premium: boolean }[]): number {
  if (kind !== 'invite') return LONGEST_TEXT[kind === 'message' ? 'send' : kind];
  return longestNote({ premium: senders.length > 0 && senders.every(({ premium }) => premium) });
}

/** A text of a step, with a menu of variables, its length against LinkedIn's limit, and what one lead would get. */
export function TemplateField(props: TemplateProps): ReactNode {
  const { kind, stepId: _stepId, onChange, children, ...field } = props;
  const { fields, senders, lead } = useContext(AudienceContext);
  const sample = useSample(props);
  const around = useRef<HTMLDivElement>(null);
  function insert(variable: string): void {
    const control = around.current?.querySelector<HTMLTextAreaElement>('textarea, input');
    if (!control) return;
    control.setRangeText(variable, control.selectionStart, control.selectionEnd, 'end');
    control.focus();
    onChange(control.value);
  }
  const variables = spellingsOf(fields).map((name) => `{{${name}}}`);
  const Control = kind === 'subject' ? Input : TextArea;
  const length = (sample?.text ?? field.value).length;
  const longest = longestOf(kind, senders);
  return (
    <div ref={around} className="template">
      <Control {...field} onChange={({ target }: { target: { value: string } }) => onChange(target.value)} />
      <div className="row apart">
        <div className="row">
          <Menu
            label="Insert a variable"
            kind="link"
            items={variables.map((label) => ({ label, choose: () => insert(label) }))}
          />
          {children}
        </div>
        <small className={length > longest ? 'error' : undefined}>
          {count(length)} of {count(longest)} characters
          {sample?.text ? '' : ', before variables are filled in'}
        </small>
      </div>
      {sample && lead && (
        <p className="sample text">
          <small>For {nameOf(lead)}</small>
          {sample.held && (
            <>
              <span className="badge warn">Held</span>{' '}
            </>
          )}
          {sample.text ?? sample.error ?? sample.held?.message}
        </p>
      )}
    </div>
  );
}
