import type { Tool } from './tool.js';

export const DOSSIER_TOOLS: Tool[] = [
  {
    name: 'start_dossier',
    operations: ['POST /dossiers'],
    without: ['pace'],
    effect: 'starts',
    reachesLinkedIn: true,
    description:
      'Start a report on each company: facts, leaders, hiring, posts and who can introduce you. Follow each with get_job. If one fails with `choices`, ask the user which company they mean.',
  },
  {
    name: 'get_dossier',
    operations: ['GET /dossiers/:id'],
    effect: 'reads',
    description: 'Read a dossier by its jobId. Each section says what data it is based on.',
  },
  {
    name: 'compare_dossiers',
    operations: ['GET /dossiers/comparison'],
    effect: 'reads',
    description:
      'Compare companies by their latest dossiers: size, hiring, whom to contact and who can introduce you.',
  },
];
