import { finishDossier, openDossier, recordFailedSection } from './dossier.js';
import {
  readCompanyPage,
  readCompanyPosts,
  readLeaderProfile,
  readOpenJobs,
  readStaffPage,
} from './sections.js';

export const dossierReads = {
  readCompanyPage,
  readOpenJobs,
  readCompanyPosts,
  readStaffPage,
  readLeaderProfile,
};
export const dossierTransactions = { openDossier, recordFailedSection, finishDossier };
