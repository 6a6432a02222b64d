import { type ReactNode, useState } from 'react';
import { useWatch } from 'react-hook-form';
import { api, useAccounts, useChange } from '../../api.js';
import { when } from '../../format.js';
import { Figures } from '../../ui/bits.js';
import { DayChart } from '../../ui/day-chart.js';
import type { Draft } from '../../ui/draft.js';
import { type Values, valuesOf } from '../../ui/form.js';
import { Card } from '../../ui/page.js';
import { Problem } from '../../ui/states.js';
import { Assumptions } from './assumptions.js';
import type { crawlIn } from './crawl-settings.js';

interface CrawlForecastProps {
  draft: Draft;
  /** Set for a saved draft, whose form has no choice of account. */
  accountId?: string | null;
  bodyOf(values: Values): ReturnType<typeof crawlIn>;
}

/** Must be rendered inside the crawl's form. Any edit to that form hides the forecast. */
export function CrawlForecast({ draft, accountId, bodyOf }: CrawlForecastProps): ReactNode {
  const account = useAccounts()?.find(({ id }) => id === accountId);
  const edits = useWatch({ control: draft.form.control, compute: () => JSON.stringify(draft.edits) });
  const [previewedEdits, setPreviewedEdits] = useState<string>();
  const preview = useChange((values: Values) =>
    api.call('POST /campaigns/preview', {
      userId: account?.userId ?? values.text('userId'),
      body: { ...bodyOf(values), name: undefined },
    }),
  );

  function ask(form: HTMLFormElement | null): void {
    if (!form) return;
    setPreviewedEdits(edits);
    preview.mutate(valuesOf(new FormData(form), draft));
  }

  const { data, error } = previewedEdits === edits ? preview : { data: undefined, error: null };
  return (
    <Card
      title="Forecast"
      lead="Estimates when the crawl would end, from the account's pace and its other jobs."
      actions={
        <button
          type="button"
          aria-busy={preview.isPending}
          onClick={({ currentTarget }) => ask(currentTarget.form)}
        >
          Preview
        </button>
      }
    >
      <Problem error={error} />
      {data && (
        <>
          <Figures
            figures={{
              Profiles: data.total,
              'Estimated end': data.forecast.finishAt ? when(data.forecast.finishAt) : 'Never, at this pace',
            }}
          />
          {data.forecast.days.length > 1 && <DayChart days={data.forecast.days} series={['profiles']} />}
          <Assumptions assumptions={data.forecast.assumptions} />
        </>
      )}
    </Card>
  );
}
