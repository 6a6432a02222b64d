import { useQuery } from '@tanstack/react-query';
import { type ComponentProps, type KeyboardEvent, type ReactNode, useEffect, useState } from 'react';
import type { Match, NameType } from '../../../core/lookups/typeahead.js';
import { api, useAccounts } from '../api.js';
import { describeError } from './errors.js';
import { labelled } from './form.js';
import { useKept } from './kept-controls.js';

/** LinkedIn is asked only once the typing has stopped for this long. */
const PAUSE_MS = 500;

function useMatches(type: NameType, text: string): { matches: Match[]; status: string } {
  const [keywords, setKeywords] = useState('');
  // Any account gets the same response.
  const userId = useAccounts()?.find(({ sessionValid, paused }) => sessionValid && !paused)?.userId;
  const { data, error, isFetching } = useQuery({
    queryKey: ['GET /typeahead', type, keywords.toLowerCase()],
    queryFn: () => api.call('GET /typeahead', { userId, query: { type, keywords } }),
    enabled: keywords !== '' && userId !== undefined,
    staleTime: 'static',
    refetchInterval: false,
  });
  useEffect(() => {
    // Each lookup uses a turn on the account, so only one runs at a time.
    if (isFetching) return;
    const timer = setTimeout(() => setKeywords(text), PAUSE_MS);
    return () => clearTimeout(timer);
  }, [text, isFetching]);
  if (text === '') return { matches: [], status: '' };
  if (!userId)
    return { matches: [], status: 'Suggestions need an account that is connected and not paused.' };
  if (keywords !== text || !(data || error)) return { matches: [], status: 'Searching…' };
  if (!data) return { matches: [], status: `No suggestions. ${error ? describeError(error) : ''}` };
  return { ...data, status: data.matches.length === 0 ? `LinkedIn has no ${type} with this name.` : '' };
}

type PickerProps = Omit<ComponentProps<'input'>, 'value' | 'defaultValue'> & {
  kind: NameType;
  defaultValue?: string;
  fieldLabel?: string;
};

/** A name, with suggestions. It must be in a form, which gets what is typed under `name`, and the id of a chosen one under `name` and `Id`. */
export const Picker = labelled(
  ({ kind, defaultValue = '', fieldLabel, ...props }: PickerProps): ReactNode => {
    const [typed = '', setTyped] = useKept({ name: props.name, fieldLabel }, defaultValue);
    const [chosen, setChosen] = useKept<Match | null>({ name: `${props.name}Id`, fieldLabel }, null);
    const [isOpen, setOpen] = useState(false);
    const [active, setActive] = useState(-1);
    const text = typed.trim();
    const isName = text.length >= 2 && text.length <= 100 && !text.includes('/');
    const { matches, status } = useMatches(kind, isOpen && isName ? text : '');

    function show(value: string, match?: Match): void {
      setTyped(value);
      setChosen(match ?? null);
      setOpen(!match);
      setActive(-1);
    }

    function onKeyDown(event: KeyboardEvent): void {
      const [step, current] = [{ ArrowDown: 1, ArrowUp: -1 }[event.key], matches[active]];
      if (step) {
        setOpen(true);
        setActive(Math.max(-1, Math.min(matches.length - 1, active + step)));
      } else if (event.key === 'Enter' && current) show(current.name, current);
      else if (event.key === 'Escape' && (matches.length > 0 || status)) setOpen(false);
      else return;
      event.preventDefault();
    }

    return (
      <div className="picker">
        <input
          {...props}
          role="combobox"
          autoComplete="off"
          aria-autocomplete="list"
          aria-expanded={matches.length > 0}
          aria-controls={`${props.id}-options`}
          aria-activedescendant={matches[active] && `${props.id}-${active}`}
          value={typed}
          onChange={({ target }) => show(target.value)}
          onBlur={() => setOpen(false)}
          onKeyDown={onKeyDown}
        />
        <input type="hidden" name={`${props.name}Id`} value={chosen?.id ?? ''} />
        <div className="options" hidden={matches.length === 0 && !status}>
          <div
            id={`${props.id}-options`}
            role="listbox"
            aria-label="Suggestions"
            hidden={matches.length === 0}
          >
            {matches.map((match, index) => (
              <div
                key={match.id}
                id={`${props.id}-${index}`}
                role="option"
                tabIndex={-1}
                aria-selected={index === active}
                onMouseDown={(event) => {
                  // The field keeps the focus.
                  event.preventDefault();
                  show(match.name, match);
                }}
              >
                <bdi>{match.name}</bdi>
                {match.detail && <small>{match.detail}</small>}
              </div>
            ))}
          </div>
          <small role="status">{status}</small>
        </div>
      </div>
    );
  },
);
