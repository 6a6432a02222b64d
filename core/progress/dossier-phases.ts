import { censusPagesFor } from '../dossiers/census.js';
import { type DossierSettings, PARTS_OF, type Part } from '../dossiers/dossier.js';
import { PAGE_SIZES } from '../lists/page-sizes.js';
import type { Phase, Steps } from '../queue/forecast/workload.js';

/** What a dossier has found so far, or what an earlier one found in all. */
export interface DossierCounts {
  staffCount: number | null;
  staffPages: number;
  openJobs: number | null;
  openJobsRead: number;
  leaders: number;
  leadersRead: number;
  /** Second-degree leaders for whom no introducer is stored or has been searched for. */
  distantLeaders: number;
  introducerSearches: number;
}

export interface DossierPlace extends DossierCounts {
  /** The account's last full dossier of the same company. */
  earlier: DossierCounts | null;
}

type Size = Pick<DossierCounts, 'staffPages' | 'leaders' | 'distantLeaders'>;

/** Until its page is read, a company is equally likely to be of any of these sizes, which end LinkedIn's usual size bands. */
const LIKELY_STAFF_COUNTS = [10, 50, 200, 1000];
const TYPICAL = { founders: 2, staffPerLeader: 25, secondDegreeShare: 1 / 3 };

function sizeFor(staffCount: number): Size {
  const leaders = Math.min(staffCount, TYPICAL.founders + staffCount / TYPICAL.staffPerLeader);
  return {
    staffPages: censusPagesFor(staffCount),
    leaders,
    distantLeaders: leaders * TYPICAL.secondDegreeShare,
  };
}

/** The best evidence comes first: the dossier's own people, an earlier dossier's, the head count, and then nothing. */
function likelySizesOf(place: DossierPlace, arePeopleRead: boolean): Size[] {
  const { earlier, staffCount } = place;
  if (arePeopleRead) return [place];
  if (earlier) return [earlier];
  return (staffCount === null ? LIKELY_STAFF_COUNTS : [staffCount]).map(sizeFor);
}

/** The steps that a dossier is expected to take yet. `done` counts the parts that it has read. */
export function phasesOfDossier(settings: DossierSettings, done: number, place: DossierPlace): Phase[] {
  const unread = PARTS_OF[settings.scope].slice(done);
  const sizes = likelySizesOf(place, !unread.includes('people'));
  // Each limit applies to each likely size, since a small company stays far below it.
  const expected = (field: keyof Size, limit: number): number =>
    sizes.reduce((sum, size) => sum + Math.min(limit, size[field]), 0) / sizes.length;
  const openJobs = Math.min(settings.maxJobs, place.openJobs ?? place.earlier?.openJobs ?? 0);
  const steps: Record<Part, [keyof Steps, number][]> = {
    company: [['other', 1]],
    jobs: [['search', Math.max(1, Math.ceil((openJobs - place.openJobsRead) / PAGE_SIZES.openJobs))]],
    posts: [['other', 1]],
    people: [['search', Math.max(1, expected('staffPages', settings.maxSearchPages) - place.staffPages)]],
    leaders: [
      ['profile', expected('leaders', settings.maxLeaders) - place.leadersRead],
      ['search', expected('distantLeaders', settings.maxIntroducerSearches - place.introducerSearches)],
    ],
  };
  return unread
    .flatMap((part) => steps[part])
    .map(([kind, units]) => ({ units, stepsPerUnit: { [kind]: 1 } }));
}
