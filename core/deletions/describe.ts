import { counted } from '../text.js';
import type { Counted, Deletion, NamedThing } from './deletion.js';

const RECORDS: Record<Counted, [one: string, many?: string]> = {
  conversations: ['conversation'],
  messages: ['message'],
  invitations: ['stored invitation'],
  actions: ['record of a send or another action', 'records of sends and other actions'],
  campaignLeads: ["campaign's lead, with its results", "campaigns' leads, with their results"],
  listRows: ['row of a list', 'rows of lists'],
  people: ['stored person', 'stored people'],
  profiles: ['stored profile'],
  attachments: ['file'],
  doNotContactEntries: ['do-not-contact entry', 'do-not-contact entries'],
  browsers: ['paired browser'],
  webhooks: ['webhook'],
  events: ['event'],
  deliveries: ['webhook delivery', 'webhook deliveries'],
  changes: ['entry in Changes', 'entries in Changes'],
};

function linesOf(things: NamedThing[]): string[] {
  return [...new Set(things.map(({ kind }) => kind))].map((kind) => {
    const names = things.filter((thing) => thing.kind === kind).map(({ name }) => `“${name}”`);
    return `${counted(names.length, kind, `${kind}s`)}: ${names.join(', ')}`;
  });
}

/** A deletion's preview for people. It leaves out the sections that would be empty. */
export function describeDeletion(deletion: Deletion): { title: string; lines: string[] }[] {
  const { removes, keeps, counts, unsentActions, stoppedLeads } = deletion;
  const records = (Object.keys(counts) as Counted[]).map((name) => {
    const [one, many = `${one}s`] = RECORDS[name];
    return counted(counts[name] ?? 0, one, many);
  });
  const stops = [
    unsentActions > 0 && counted(unsentActions, 'pending message or action', 'pending messages or actions'),
    stoppedLeads > 0 && counted(stoppedLeads, 'lead in progress', 'leads in progress'),
  ];
  return [
    { title: 'This removes', lines: [...linesOf(removes), ...records] },
    { title: 'This stops', lines: stops.filter((line) => line !== false) },
    { title: 'These are affected but not deleted', lines: linesOf(keeps) },
  ].filter(({ lines }) => lines.length > 0);
}
