import type { Download } from '../files/download.js';
import { bySeq, columnsNamed, type Format, pagesOf, tabular } from '../files/tabular.js';
import type { Db } from '../store/database.js';
import { mainPosition } from '../wording/main-position.js';
import { externalIdOf } from './external-ids.js';
import { findPeople, type PeopleQuery } from './find-people.js';
import { profileUrl } from './person.js';
import { REMARK_COLUMNS } from './remarks.js';
import { findProfiles } from './store/profiles.js';

export function peopleTable(
  db: Db,
  tenantId: string,
  filter: PeopleQuery,
  format: Format,
  now: Date,
): Download {
  const pages = pagesOf(async (page) => {
    const { rows, nextCursor } = await findPeople(db, tenantId, filter, bySeq(page), now);
    const profiles = await findProfiles(
      db,
      rows.map(({ id }) => id),
    );
    const people = rows.map(
      ({
        id,
        publicId,
        memberId,
        salesNavId,
        firstName,
        lastName,
        headline,
        location,
        profileReadAt,
        tags,
        note,
        outcome,
        outcomeAt,
        externalIds,
      }) => {
        const profile = profiles.get(id) ?? null;
        const { title, companyName: company } = mainPosition(profile) ?? {};
        return {
          id,
          profileUrl: profileUrl({ publicId, memberId, salesNavId }),
          memberId,
          firstName,
          lastName,
          headline,
          location,
          company,
          title,
          email: profile?.contact?.email,
          profileReadAt,
          tags,
          note,
          outcome,
          outcomeAt,
          externalId: externalIdOf(externalIds),
          profile,
        };
      },
    );
    return { rows: people, nextCursor };
  });
  return tabular(
    'people',
    format,
    columnsNamed(
      'profileUrl',
      'memberId',
      'firstName',
      'lastName',
      'headline',
      'location',
      'company',
      'title',
      'email',
      'profileReadAt',
      ...REMARK_COLUMNS,
      'externalId',
    ),
    pages,
  );
}
