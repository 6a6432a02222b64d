import { inputOf } from '../../jobs/inputs.js';
import { findJobs } from '../../jobs/store/jobs.js';
import { externalIdOf } from '../../people/external-ids.js';
import { aboutPerson, findPeopleOf } from '../../people/store/people.js';
import { findProfiles } from '../../people/store/profiles.js';
import type { Db } from '../../store/database.js';
import { unknownNamesIn } from '../expected-fields.js';
import { placesOf, stepsAhead } from '../sequence.js';
import type { Lead } from '../store/leads.js';
import { isHeldForAnswer, type Question, timesOutAt } from './question.js';

/** The question at which each of these leads stands. `lead_asked` and `GET /questions` both show this. */
export async function presentQuestions(db: Db, leads: readonly Lead[]): Promise<Question[]> {
  const campaigns = await findJobs(db, [...new Set(leads.map(({ campaignId }) => campaignId))]);
  const sequences = new Map(campaigns.map((job) => [job.id, placesOf(inputOf(job, 'outreach').steps)]));
  const people = await findPeopleOf(db, 'campaignLeads', leads);
  const profiles = await findProfiles(
    db,
    leads.map(({ personId }) => personId),
  );
  return leads.flatMap((lead) => {
    const places = sequences.get(lead.campaignId);
    const step = places?.get(lead.stepId ?? '')?.step;
    const question = lead.questions[lead.stepId ?? ''];
    const person = people.get(lead.id);
    if (!places || step?.type !== 'ask' || !question || !person) return [];
    const { fields } = lead.facts;
    const lacks = stepsAhead(places, lead).flatMap((place) =>
      unknownNamesIn(place.step, Object.keys(fields)),
    );
    return {
      campaignId: lead.campaignId,
      stepId: step.id,
      name: step.name,
      askedAt: question.askedAt,
      timesOutAt: new Date(timesOutAt(lead, question, step)).toISOString(),
      isHeld: isHeldForAnswer(lead),
      leadId: lead.id,
      externalId: externalIdOf(person.externalIds, lead.facts.details.externalId),
      person: aboutPerson(person),
      profile: profiles.get(lead.personId) ?? null,
      fields,
      lacks: [...new Set(lacks)],
    };
  });
}
