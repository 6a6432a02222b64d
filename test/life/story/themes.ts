import fc from 'fast-check';
import type { MoveName } from '../moves/index.js';
import { form, oneOf, person, yes } from '../moves/move.js';
import { PEOPLE } from '../world/cast.js';

/** Tilts the dice, so that moves which matter to each other meet often. Every other move can still come. */
export interface Theme {
  /** Moves that come often, with their weights. */
  often: Partial<Record<MoveName, number>>;
  /** Moves that come before any account is connected, besides the usual ones. */
  beforehand?: MoveName[];
  /** The values that a move mostly has. */
  mostly?: Partial<Record<MoveName, Record<string, fc.Arbitrary<unknown>>>>;
}

const crowd = fc
  .shuffledSubarray([...PEOPLE], { minLength: 5, maxLength: 8 })
  .chain((people) => fc.tuple(...people.map((person) => fc.tuple(fc.constant(person), form))));
const doubles = fc.array(fc.tuple(oneOf('Pia', 'Pia', 'Pia', 'Quinn'), form), { minLength: 3, maxLength: 5 });
const ann = oneOf('ann');
const alone = oneOf(['ann']);
const writing = oneOf('writeThrice', 'inviteAndWriteTwice');
const tight = { invitations: oneOf(1, 2), messages: oneOf(1, 2) };
const slow = {
  gapSeconds: oneOf(2, 3),
  readGapSeconds: oneOf(1),
  invitations: oneOf(2, 3, 5),
  messages: oneOf(3, 5, 8),
};

export const THEMES = {
  anything: { often: {} },
  bans: {
    often: { ban: 14, mark: 8, erase: 8, unban: 2, send: 8, act: 4, react: 10, answer: 4, sync: 4, reply: 4 },
    beforehand: ['reply', 'befriend'],
  },
  groups: {
    often: { startGroup: 12, answer: 24, ban: 12, erase: 3, banCompany: 3, changeJob: 3 },
    beforehand: ['startGroup', 'startGroup'],
    mostly: {
      answer: { account: ann },
      startGroup: { member: ann },
      startCampaign: { rows: fc.tuple(fc.tuple(oneOf(...PEOPLE), form)) },
    },
  },
  companies: {
    often: { banCompany: 12, changeJob: 14, readProfile: 14, startCampaign: 8, send: 10, react: 3, unban: 3 },
    beforehand: ['befriend'],
    mostly: { readProfile: { account: ann }, send: { account: ann, action: oneOf('connect') } },
  },
  identity: {
    often: {
      stopLead: 16,
      pauseLead: 6,
      resumeLead: 6,
      addLeads: 10,
      retryLead: 4,
      readProfile: 4,
      setPace: 8,
      control: 8,
      decide: 6,
    },
    mostly: {
      connect: { closed: yes },
      setPace: { account: ann },
      startCampaign: { rows: doubles, keepOpen: yes },
    },
  },
  replies: {
    often: {
      reply: 8,
      replyToNext: 5,
      accept: 12,
      startCampaign: 8,
      writeByHand: 3,
      sync: 3,
      deleteAccount: 3,
    },
    beforehand: ['befriend', 'befriend'],
    mostly: { startCampaign: { sequence: writing } },
  },
  twoSenders: {
    often: { send: 20, reply: 14, startCampaign: 16, accept: 4, signOut: 1 },
    mostly: {
      startCampaign: {
        sequence: oneOf('inviteAndWriteTwice', 'invite'),
        senders: oneOf(['ann'], ['ann'], ['ann', 'bob']),
      },
      send: { account: oneOf('bob'), action: oneOf('connect') },
      reply: { member: oneOf('bob') },
    },
  },
  retention: {
    often: { setRetention: 8, sync: 6, startCampaign: 12, importMessages: 3, deleteAccount: 2 },
    beforehand: [...Array(6).fill('wroteLongAgo'), ...Array(3).fill('setRetention')],
  },
  cooldowns: {
    often: { startCampaign: 20, spoilWrite: 10, send: 4, wait: 12, importInvitation: 2, deleteAccount: 1 },
    beforehand: ['spoilWrite', 'spoilWrite'],
    mostly: {
      startCampaign: { cooldown: yes, sequence: oneOf('invite', 'inviteAndWrite') },
      spoilWrite: {
        member: ann,
        operation: oneOf('invite'),
        fault: oneOf('refuse', 'refuse', 'refuse', 'throttle', 'reset'),
      },
    },
  },
  caps: {
    often: { connect: 16, send: 20, startCampaign: 8, deleteAccount: 6, changeZone: 4, erase: 2, react: 4 },
    mostly: {
      connect: { ...tight, engagements: oneOf(1) },
      setPace: tight,
      send: { account: oneOf('ann', 'twin') },
    },
  },
  gaps: {
    often: { connect: 8, startCampaign: 8, editTexts: 10, wait: 10, signOut: 2, renew: 6 },
    mostly: {
      connect: { gapSeconds: oneOf(2) },
      setPace: { gapSeconds: oneOf(2) },
      startCampaign: { rows: crowd, withdrawAfter: oneOf('5s'), senders: oneOf(['ann'], ['ann'], ['twin']) },
    },
  },
  queues: {
    often: { befriend: 8, deleteAccount: 8, setPace: 4, signOut: 2, addLeads: 6 },
    beforehand: ['befriend', 'befriend', 'befriend'],
    mostly: {
      connect: { invitations: oneOf(1) },
      startCampaign: {
        rows: crowd,
        sequence: oneOf('inviteAndWrite'),
        senders: oneOf(['ann'], ['ann', 'bob']),
      },
    },
  },
  crowdedAccount: {
    often: { accept: 24, sync: 14, startCampaign: 10, send: 8, crawl: 6, wait: 14, setPace: 2 },
    beforehand: ['befriend', 'befriend'],
    mostly: {
      connect: slow,
      setPace: slow,
      sync: { account: ann },
      send: { account: ann },
      crawl: { account: ann },
      startCampaign: { rows: crowd, senders: alone },
    },
  },
  lostAnswers: {
    often: {
      spoilWrite: 14,
      send: 14,
      replyToNext: 16,
      befriend: 10,
      repeat: 3,
      settle: 3,
      cancelAction: 3,
      retryAction: 4,
      spoilRead: 3,
    },
    beforehand: ['befriend', 'befriend', 'befriend', 'spoilWrite'],
    mostly: {
      spoilWrite: { member: ann, operation: oneOf('send_message'), fault: oneOf('loseAnswer'), twice: yes },
      send: { account: ann, action: oneOf('send') },
      replyToNext: { inNewThread: yes },
      befriend: { member: ann },
      startCampaign: { sequence: writing, senders: alone },
    },
  },
  failedReplies: {
    often: { spoilWrite: 14, send: 16, retryAction: 24, repeat: 4, ban: 2, cancelAction: 2 },
    beforehand: ['befriend', 'befriend', 'befriend', 'spoilWrite'],
    mostly: {
      spoilWrite: { member: ann, operation: oneOf('send_message'), fault: oneOf('refuse') },
      send: { account: ann, action: oneOf('send') },
      befriend: { member: ann },
    },
  },
  repeats: {
    often: { repeat: 24, send: 14, erase: 10, deleteAccount: 6, connect: 8, deleteList: 3, collect: 3 },
  },
  approvals: {
    often: {
      listApprovals: 16,
      editTexts: 16,
      decide: 20,
      approveAfterEdit: 8,
      approveAll: 4,
      retryLead: 8,
      accept: 8,
    },
    mostly: {
      startCampaign: { approval: oneOf<true | 'all'>(true, true, 'all') },
      retryLead: { newName: yes },
      approveAfterEdit: { whilePaused: yes },
    },
  },
  drafts: {
    often: { answer: 24, approveAfterReply: 16, decide: 12, listApprovals: 6, reply: 8, sync: 6 },
    beforehand: ['reply', 'reply'],
    mostly: { answer: { account: ann, agent: yes }, reply: { member: ann } },
  },
  agents: {
    often: { crawl: 10, controlFeed: 30, startCampaign: 10, control: 6, controlInbox: 5, send: 4, decide: 4 },
    mostly: {
      crawl: { rows: crowd, account: ann },
      startCampaign: { onFeed: yes, senders: alone },
      controlFeed: { agent: yes },
      controlInbox: { agent: yes, asJob: yes },
      control: { agent: yes },
      send: { agent: yes },
    },
  },
  schedules: {
    often: {
      scheduleCrawl: 12,
      watchList: 4,
      changeSeeds: 12,
      controlSchedule: 10,
      unschedule: 2,
      startCampaign: 10,
      wait: 8,
      erase: 2,
      deleteList: 2,
    },
    mostly: { scheduleCrawl: { account: ann }, startCampaign: { onFeed: yes, senders: alone } },
  },
  staleFacts: {
    often: { accept: 8, withdrawByHand: 8, inviteOwner: 8, befriend: 8, readProfile: 8, startCampaign: 8 },
    beforehand: ['inviteOwner'],
  },
  signOuts: {
    often: { signOut: 16, renew: 10, accept: 16, wait: 16 },
    mostly: {
      startCampaign: { withdrawAfter: oneOf('9s'), senders: alone, sequence: oneOf('inviteAndWrite') },
      signOut: { member: ann },
      accept: { thenSync: oneOf(false) },
    },
  },
  rests: {
    often: { rest: 10, endRests: 8, changeSenders: 14, accept: 8, pauseLead: 5, resumeLead: 5, send: 3 },
    beforehand: ['befriend'],
    mostly: { connect: { gapSeconds: oneOf(2) }, startCampaign: { rows: crowd } },
  },
  directCalls: {
    often: { act: 36, inviteOwner: 8, inviteByHand: 6, ban: 3, spoilWrite: 8, react: 16, settle: 16 },
    beforehand: ['inviteOwner', 'inviteOwner', 'inviteByHand', 'spoilWrite'],
    mostly: {
      act: { account: ann },
      inviteOwner: { member: ann },
      inviteByHand: { member: ann },
      // LinkedIn cannot be asked about a comment, so its owner must settle it.
      spoilWrite: {
        member: ann,
        operation: oneOf('comment'),
        fault: oneOf('loseAnswer', 'reset'),
        twice: yes,
      },
      react: { account: ann, action: oneOf('comment', 'comment', 'like') },
    },
  },
  pauses: {
    often: { pauseLead: 24, resumeLead: 24, accept: 16, reply: 5, awaitWrite: 8, ban: 2 },
    // A lead that waits for its invitation to be accepted lives long enough to be paused.
    mostly: { startCampaign: { rows: crowd, sequence: oneOf('inviteAndWrite', 'inviteAndWriteTwice') } },
  },
  rows: {
    often: { correctRow: 24, removeRow: 8, listApprovals: 10, decide: 14, accept: 10, control: 4 },
    beforehand: ['befriend', 'befriend'],
    mostly: { startCampaign: { usesTopic: yes, sequence: writing, approval: oneOf(true, undefined) } },
  },
  comebacks: {
    often: { reply: 12, sync: 10, resumeAfterReply: 24, correctRow: 6, inMail: 8, awaitWrite: 6 },
    beforehand: ['befriend', 'befriend', 'befriend'],
    mostly: { startCampaign: { sequence: oneOf('writeThrice'), senders: alone }, reply: { member: ann } },
  },
  mentions: {
    often: { erase: 16, readProfile: 12, accept: 10, send: 8, rest: 4, endRests: 4, decide: 4 },
    beforehand: ['befriend', 'befriend'],
    mostly: {
      startCampaign: { mentions: oneOf('Quinn'), sequence: writing },
      erase: { person: oneOf('Quinn') },
      readProfile: { person: oneOf('Quinn'), account: ann },
    },
  },
  namesakes: {
    often: { eraseStranger: 20, writeNote: 10, readProfile: 6, accept: 20, send: 6, sync: 4 },
    beforehand: ['befriend', 'befriend'],
    mostly: {
      startCampaign: { sequence: writing, usesTopic: yes, senders: alone },
      eraseStranger: { handle: fc.oneof(person, oneOf('work')) },
    },
  },
  colleagues: {
    often: {
      shareIdempotencyKey: 10,
      pry: 10,
      editFromOldTab: 10,
      changeSenders: 8,
      deleteAccount: 4,
      crawl: 3,
    },
  },
} satisfies Record<string, Theme>;

/** For stories with a backup and a restore. */
export const RESTORES: Theme = {
  often: { accept: 24, awaitWrite: 8, approveAll: 6, send: 6, scheduleCrawl: 4 },
  beforehand: ['befriend'],
  mostly: { startCampaign: { sequence: oneOf('inviteAndWrite', 'inviteAndWriteTwice', 'writeThrice') } },
};

/** For stories that begin just before a full hour, when it is about to be midnight somewhere. */
export const MIDNIGHT: Theme = {
  often: { changeZone: 40, send: 30, startCampaign: 10 },
  mostly: {
    connect: tight,
    setPace: tight,
    changeZone: { account: ann, hour: oneOf(0) },
    send: { account: ann },
  },
};
