import type { ReactNode } from 'react';
import { Link } from 'wouter';
import { api, useApi } from '../../api.js';
import { Badge } from '../../ui/bits.js';
import { ConfirmButton } from '../../ui/buttons.js';
import { WhyItWaits } from '../../ui/job.js';
import { Loaded } from '../../ui/states.js';
import { LeadDetails } from '../campaigns/lead-details.js';
import { Moments } from '../campaigns/moments.js';

/** Where a person stands in each campaign, and whether they may be written to. */
export function Standing({ id, profileUrl }: { id: string; profileUrl: string }): ReactNode {
  return (
    <Loaded query={useApi('GET /people/:id/leads', { params: { id } })}>
      {({ leads, withColleagues, doNotContact }) => (
        <>
          {leads.map(({ campaign, step, ...lead }, index) => (
            <div key={lead.workflowId ?? campaign.id} className="stack close standing">
              <div className="row apart">
                <Link href={`/campaigns/${campaign.id}`} className="main">
                  {campaign.name}
                </Link>
                <Badge status={lead.status} />
              </div>
              <small>
                {step &&
                  `${lead.endedAt ? 'Ended at step' : 'Step'} ${step.number} of ${step.of}: ${step.type}. `}
                {lead.message ?? <WhyItWaits waiting={lead.waiting} />}
              </small>
              <LeadDetails lead={lead} />
              <details open={index === 0} hidden={lead.timeline.length === 0}>
                <summary>Timeline</summary>
                <Moments lead={lead} />
              </details>
            </div>
          ))}
          {withColleagues.open + withColleagues.ended > 0 ? (
            <small className="standing">
              They {withColleagues.open > 0 ? 'are' : 'were'} in a colleague's campaign.
            </small>
          ) : (
            leads.length === 0 && <small className="standing">They are not in any campaign.</small>
          )}
          {doNotContact ? (
            <p className="notice warn" role="status">
              Nothing will be sent to them, because of{' '}
              <Link href="/do-not-contact">the do-not-contact list</Link>.
            </p>
          ) : (
            <div className="row">
              {leads.some(({ endedAt }) => !endedAt) && (
                <ConfirmButton
                  label="Stop everywhere"
                  warning="This stops the person in all current campaigns. A later campaign can still contact them."
                  run={() => api.call('POST /people/:id/stop', { params: { id } })}
                />
              )}
              <ConfirmButton
                label="Do not contact"
                warning="This ends their sequences. Nobody on your team can contact them through Andante until you allow it again."
                run={() => api.call('POST /do-not-contact', { body: { people: [profileUrl] } })}
              />
            </div>
          )}
        </>
      )}
    </Loaded>
  );
}
