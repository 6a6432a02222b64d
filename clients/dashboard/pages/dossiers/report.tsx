import { type ComponentProps, type ReactNode, useState } from 'react';
import type { Dossier, Member, Section, Tally } from '../../../../core/dossiers/dossier.js';
import {
  adviceOf,
  backgroundOf,
  changesIn,
  date,
  factsOf,
  figureOf,
  hiringOf,
  LEVELS,
  METHOD,
  pathOf,
} from '../../../../core/dossiers/wording.js';
import { count } from '../../format.js';
import { Badge, Facts, Figures, Lines, Meter, Outside } from '../../ui/bits.js';
import { Card } from '../../ui/page.js';
import { Table } from '../../ui/table.js';

const SHOWN = 8;

function Part({
  title,
  of: { status, basis },
  children,
}: {
  title: string;
  of: Section;
  children: ReactNode;
}): ReactNode {
  if (status === 'skipped') return null;
  return (
    <Card title={title} lead={basis} actions={status !== 'complete' && <Badge status={status} />}>
      {children}
    </Card>
  );
}

/** The first rows, and how many more there are. `total` may be more than the dossier has kept. */
function FirstRows<Row>({
  rows,
  total = rows.length,
  columns,
}: Pick<ComponentProps<typeof Table<Row>>, 'rows' | 'columns'> & { total?: number }): ReactNode {
  const [isOpen, setOpen] = useState(false);
  const shown = isOpen ? rows : rows.slice(0, SHOWN);
  return (
    <>
      <Table rows={shown} columns={columns} />
      {total > shown.length && (
        <div className="row">
          <span className="soft">And {count(total - shown.length)} more.</span>
          {rows.length > shown.length && (
            <button type="button" onClick={() => setOpen(true)}>
              Show more
            </button>
          )}
        </div>
      )}
    </>
  );
}

function Bars({ title, tally }: { title: string; tally: Tally }): ReactNode {
  const rest = tally.slice(SHOWN).reduce((sum, one) => sum + one.count, 0);
  const bars = [...tally.slice(0, SHOWN), ...(rest > 0 ? [{ name: 'All others', count: rest }] : [])];
  const most = Math.max(...bars.map((one) => one.count));
  return (
    tally.length > 0 && (
      <div className="stack">
        <h3>{title}</h3>
        {bars.map((one) => (
          <Meter
            key={one.name}
            label={LEVELS[one.name] ?? one.name}
            value={one.count}
            of={most}
            figure={count(one.count)}
          />
        ))}
      </div>
    )
  );
}

const Named = ({ name, title, profileUrl }: Member): ReactNode => (
  <Lines main={<Outside href={profileUrl}>{name}</Outside>} sub={title} />
);

export function Report({ dossier }: { dossier: Dossier }): ReactNode {
  const { company, people, leaders, jobs, posts, warmPaths, changes } = dossier;
  if (!company) return null;
  const advice = adviceOf(dossier);
  return (
    <>
      {dossier.missing.length > 0 && (
        <div className="notice warn" role="status">
          <b>This dossier is partial. A dash means that a figure is unknown.</b>
          {dossier.missing.map(({ message }) => (
            <div key={message}>{message}</div>
          ))}
        </div>
      )}
      <Card>
        <Figures
          figures={{
            Staff: company.staffCount,
            'People found': figureOf(people, people.visible),
            Leaders: figureOf(leaders, leaders.total),
            'Open jobs': figureOf(jobs, jobs.total),
            'Your connections': figureOf(warmPaths, warmPaths.connections.length),
          }}
        />
        <p className="text">{company.description}</p>
        <Facts facts={factsOf(company)} />
      </Card>
      {dossier.scope === 'quick' && (
        <p className="soft">This is a quick dossier. It has no people, leaders, warm paths or posts.</p>
      )}
      {advice && (
        <Card title="Who to contact">
          <p>{advice}</p>
        </Card>
      )}
      {changes && (
        <Card title={`Changes since ${date(changes.since)}`}>
          <Facts facts={changesIn(changes)} />
        </Card>
      )}
      <Part title="Leaders" of={leaders}>
        <FirstRows
          rows={leaders.people}
          total={leaders.total}
          columns={{
            Leader: Named,
            Path: pathOf,
            Location: ({ location }) => location,
            Background: backgroundOf,
          }}
        />
      </Part>
      <Part title="People" of={people}>
        <div className="grid tight">
          <Bars title="By function" tally={people.byFunction} />
          <Bars title="By seniority" tally={people.bySeniority} />
          <Bars title="By location" tally={people.byPlace} />
        </div>
      </Part>
      <Part title="Warm paths" of={warmPaths}>
        <FirstRows
          rows={[...warmPaths.connections, ...warmPaths.secondDegree]}
          total={warmPaths.connections.length + warmPaths.secondDegreeTotal}
          columns={{
            Person: Named,
            Path: pathOf,
          }}
        />
      </Part>
      <Part title="Hiring" of={jobs}>
        <p>{hiringOf(dossier)}</p>
        <FirstRows
          rows={jobs.openings}
          total={jobs.total}
          columns={{
            Job: ({ title }) => title,
            Location: ({ location }) => location,
            Listed: ({ listedAt }) => date(listedAt),
          }}
        />
      </Part>
      <Part title="Posts" of={posts}>
        <FirstRows
          rows={posts.posts}
          columns={{
            Post: ({ text, postedAt }) => <Lines main={date(postedAt)} sub={text} />,
            Likes: ({ likes }) => likes,
            Comments: ({ comments }) => comments,
          }}
        />
      </Part>
      <small>{METHOD}</small>
    </>
  );
}
