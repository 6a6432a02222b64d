import type { LimitReason } from '../accounts/limit-reason.js';
import type { ActionType } from '../actions/action.js';
import type { Digest } from '../alerts/digest.js';
import type { Company } from '../companies/company.js';
import type { Changes } from '../dossiers/dossier.js';
import type { Problem } from '../errors.js';
import type { Direction, Reaction } from '../inbox/messaging.js';
import type { JobKind } from '../jobs/job.js';
import type { Operation } from '../operations/operations.js';
import type { Question } from '../outreach/questions/question.js';
import type { JobChange } from '../people/job-change.js';
import type { AboutPerson } from '../people/person.js';
import type { Remarks } from '../people/remarks.js';
import type { LeadDeletion, LeadReport, LeadReportType } from './lead-events.js';

interface AboutJob {
  jobId: string;
  kind: JobKind;
  name: string | null;
}

export interface AboutAction {
  actionId: string;
  type: ActionType;
  jobId: string;
  conversationId: string | null;
  text: string | null;
  leadId?: string;
  stepId?: string | null;
  person: AboutPerson | null;
}

export interface AboutMessage {
  conversationId: string;
  messageId: string;
  participantName: string | null;
  participantUrn: string | null;
  lastMessage: string;
  sentAt: string;
  person: AboutPerson | null;
}

/** One notification can stand for several people, of whom it shows the latest. */
interface AboutPost {
  postUrn: string | null;
  text: string | null;
  likes: number | null;
  comments: number | null;
  person: AboutPerson | null;
}

/** The `data` of each event. An event about an account also carries its `userId`, and one about a lead all of `AboutLead`. */
export type EventData = Record<
  `action_${ActionType}_completed`,
  AboutAction & { sentAt: string; result: unknown }
> &
  Record<`action_${ActionType}_failed`, AboutAction & { error: Problem }> &
  Record<LeadReportType, LeadReport> & {
    lead_deleted: LeadDeletion;
    action_unconfirmed: AboutAction;
    action_send_cancelled: AboutAction & { reason: 'they_wrote'; message: string };
    message_received: AboutMessage & { group: boolean; automatic: boolean };
    message_sent: AboutMessage & { group: boolean };
    message_edited: AboutMessage & { direction: Direction; previousText: string };
    message_recalled: AboutMessage & { direction: Direction };
    message_reacted: AboutMessage & { direction: Direction; reactions: Reaction[] };
    message_seen: AboutMessage & { seenAt: string };
    connection_received: { invitationId: string; note: string | null; sentAt: string; person: AboutPerson };
    connection_accepted: { connectedAt: string; person: AboutPerson };
    post_liked: AboutPost;
    post_commented: AboutPost;
    comment_replied: AboutPost;
    session_expired: { reason: 'signed_out' | 'checkpoint'; message: string };
    account_limited: { reason: LimitReason; until: string | null; message: string };
    account_recovered: { reason: LimitReason; since: string; message: string };
    campaign_out_of_leads: AboutJob & { campaignId: string; listId: string; message: string };
    daily_digest: Digest;
    operation_unavailable: { operation: Operation; failingSince: string; message: string; action: string };
    operation_recovered: { operation: Operation; message: string };
    job_completed: AboutJob & { result: unknown };
    job_failed: AboutJob & { error: Problem };
    company_changed: {
      dossierId: string;
      name: string;
      company: Pick<Company, 'companyId' | 'slug' | 'name'>;
      changes: Changes;
      message: string;
    };
    campaign_paused: AboutJob & { reason: string; message: string; until: string | null };
    lead_replied: {
      campaignId: string;
      leadId: string;
      conversationId: string;
      lastMessage: string;
      sentAt: string;
      person: AboutPerson;
    };
    lead_reached_step: {
      campaignId: string;
      stepId: string;
      name: string;
      fields: Record<string, string>;
      person: AboutPerson;
    };
    lead_asked: Omit<Question, 'isHeld'>;
    approval_requested: AboutAction & { campaignId: string | null };
    campaign_resumed: AboutJob;
    person_updated: Omit<Remarks, 'outcomeAt'> & {
      person: AboutPerson;
      changed: ('tags' | 'note' | 'outcome')[];
    };
    person_changed_job: JobChange & { userId: string; person: AboutPerson; message: string };
    schedule_paused: { scheduleId: string; name: string; reason: string; message: string };
    webhook_disabled: { webhookId: string; message: string };
    webhook_test: { webhookId: string; message: string };
  };

export type EventType = keyof EventData;
