import type { ReactNode } from 'react';
import { navigate } from 'wouter/use-hash-location';
import type { Dossier, Member, Section, Tally } from '../../../../core/dossiers/dossier.js';
import {
  backgroundOf,
  changesIn,
  date,
  factsOf,
  hiringOf,
  LEVELS,
  METHOD,
} from '../../../../core/dossiers/wording.js';
import { api, saveFile, useApi } from '../../api.js';
import { count } from '../../format.js';
import { Badge, Facts, Figures, Lines, Meter, Outside } from '../../ui/bits.js';
import { ActionButton } from '../../ui/buttons.js';
import { JobCard, JobControls } from '../../ui/job.js';
import { Card, Page } from '../../ui/page.js';
import { Loaded } from '../../ui/states.js';
import { Table } from '../../ui/table.js';
import { CompanyChoices } from './company-choices.js';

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
  return (
    <Card title={title} lead={basis} actions={status !== 'complete' && <Badge status={status} />}>
      {children}
    </Card>
  );
}

function Bars({ title, tally }: { title: string; tally: Tally }): ReactNode {
  const most = Math.max(...tally.map((one) => one.count));
  return (
    tally.length > 0 && (
      <div className="stack">
        <h3>{title}</h3>
        {tally.slice(0, SHOWN).map((one) => (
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

function Report({ dossier }: { dossier: Dossier }): ReactNode {
  const { company, people, leaders, jobs, posts, warmPaths, changes } = dossier;
  if (!company) return null;
  return (
    <>
      <Card>
        <Figures
          figures={{
            Staff: company.staffCount,
            'People seen': people.visible,
            Leaders: leaders.total,
            'Open jobs': jobs.total,
            'Your connections': warmPaths.connections.length,
          }}
        />
        <p className="text">{company.description}</p>
        <Facts facts={factsOf(company)} />
      </Card>
      {changes && (
        <Card title={`Changes since ${date(changes.since)}`}>
          <Facts facts={changesIn(changes)} />
        </Card>
      )}
      <Part title="Leaders" of={leaders}>
        <Table
          rows={leaders.people.slice(0, 2 * SHOWN)}
          columns={{ Leader: Named, Place: ({ location }) => location, Background: backgroundOf }}
        />
      </Part>
      <Part title="People" of={people}>
        <div className="grid tight">
          <Bars title="By function" tally={people.byFunction} />
          <Bars title="By seniority" tally={people.bySeniority} />
          <Bars title="By place" tally={people.byPlace} />
        </div>
      </Part>
      <Part title="Warm paths" of={warmPaths}>
        <Table
          rows={[...warmPaths.connections, ...warmPaths.secondDegree].slice(0, SHOWN)}
          columns={{
            Person: Named,
            Path: ({ degree }) => (degree === 1 ? 'Your connection' : 'Second degree'),
          }}
        />
      </Part>
      <Part title="Hiring" of={jobs}>
        <p>{hiringOf(dossier)}</p>
        <Table
          rows={jobs.openings.slice(0, SHOWN)}
          columns={{
            Job: ({ title }) => title,
            Place: ({ location }) => location,
            Listed: ({ listedAt }) => date(listedAt),
          }}
        />
      </Part>
      <Part title="Posts" of={posts}>
        <Table
          rows={posts.posts.slice(0, SHOWN)}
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

export function DossierPage({ id }: { id: string }): ReactNode {
  const params = { id };
  const report = useApi('GET /dossiers/:id', { params });
  const company = report.data?.dossier.company;
  async function reachOut(idempotencyKey: string): Promise<void> {
    const { list } = await api.call('POST /dossiers/:id/list', {
      params,
      idempotencyKey,
      body: { name: `People at ${company?.name}`.slice(0, 100) },
    });
    navigate(`/campaigns/new-outreach/${list.id}`);
  }
  return (
    <Loaded query={useApi('GET /jobs/:jobId', { params: { jobId: id } })}>
      {({ job }) => (
        <Page
          title={company?.name ?? job.name ?? 'Dossier'}
          lead={company?.tagline}
          back={{ href: '/dossiers', label: 'Dossiers' }}
          actions={
            job.status === 'completed' ? (
              <>
                <ActionButton label="Reach out to its people" run={reachOut} />
                <ActionButton
                  label="Download report"
                  kind="primary"
                  run={() => api.download('GET /dossiers/:id/report', { params }).then(saveFile)}
                />
              </>
            ) : (
              <JobControls job={job} />
            )
          }
        >
          {job.status !== 'completed' && (
            <JobCard job={job} counts="sections">
              <CompanyChoices job={job} />
            </JobCard>
          )}
          <Loaded query={report}>{({ dossier }) => <Report dossier={dossier} />}</Loaded>
        </Page>
      )}
    </Loaded>
  );
}
