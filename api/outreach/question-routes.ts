import { z } from 'zod';
import { assertAgentMayAnswer } from '../../core/agents/limits.js';
import { answerQuestion, answerSchema, receiptSchema } from '../../core/outreach/questions/answer.js';
import { presentQuestions } from '../../core/outreach/questions/open-questions.js';
import { questionSchema } from '../../core/outreach/questions/question.js';
import { listAskedLeads } from '../../core/outreach/store/questions.js';
import { nextCursor, pageQuery } from '../../core/schemas.js';
import { route } from '../http/route.js';
import { idParams } from '../http/schemas.js';
import { changeLead } from './lead-control-routes.js';
import { oneLead, showLead } from './lead-routes.js';
import { getOutreachCampaign } from './routes.js';

export const questionRoutes = [
  route({
    method: 'GET',
    path: '/questions',
    name: 'listQuestions',
    summary: 'List the leads that wait at an `ask` step, each with its profile and fields',
    description: 'An answered question leaves the list, so begin each poll at the first page.',
    query: pageQuery.extend({ campaignId: idParams.shape.id.optional() }),
    data: z.object({ questions: z.array(questionSchema), nextCursor }),
    async handle(call) {
      const { db } = call.store;
      const { campaignId } = call.query;
      if (campaignId) await getOutreachCampaign(call, campaignId);
      const page = await listAskedLeads(db, { ...call.reach, campaignId }, call.query);
      return { questions: await presentQuestions(db, page.rows), nextCursor: page.nextCursor };
    },
  }),
  route({
    method: 'POST',
    path: '/campaigns/:id/leads/:person/answer',
    name: 'answerQuestion',
    needs: 'write_with_approval',
    summary: "Answer a lead's question: set fields for its later steps, or stop it",
    description: 'A repeated, late or early answer changes nothing, and `outcome` says which it was.',
    params: oneLead.params,
    body: answerSchema,
    data: oneLead.data.extend(receiptSchema.shape),
    async handle(call) {
      const receipt = await changeLead(call, (tx, target) => {
        if (call.keyScope !== 'write') assertAgentMayAnswer(target.campaign);
        return answerQuestion(tx, target, call.body);
      });
      return { ...(await showLead(call)), ...receipt };
    },
  }),
];
