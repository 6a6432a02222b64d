import { AndanteError } from '../../errors.js';
import { ImportReport, type RowPlace } from '../../files/import-report.js';
import type { OpenedFile } from '../../files/spool.js';
import { startBanLookup } from '../../people/ban-lookup.js';
import { addBans } from '../../people/do-not-contact.js';
import { importPeople } from '../../people/import.js';
import type { NewBan } from '../../people/store/do-not-contact.js';
import { type Resolved, resolveCompanies, resolvePeople } from '../../people/typed-bans.js';
import type { Tx } from '../../store/store.js';
import { importedPeople } from './leads.js';
import type { ChosenColumns } from './roles.js';
import { type LeadRow, readLeads } from './rows.js';

const BATCH = 2000;
const MOST_NAMED = 5;

/** An email or a company that a row gives. */
type Stated = RowPlace & { text: string };

class BanImport {
  readonly #emails: Stated[] = [];
  readonly #companies: Stated[] = [];
  readonly #firstCompanies: string[] = [];
  #companyCount = 0;

  constructor(
    private readonly tx: Tx,
    private readonly tenantId: string,
    private readonly report: ImportReport,
  ) {}

  async add(bans: readonly NewBan[]): Promise<void> {
    for (let start = 0; start < bans.length; start += BATCH)
      this.report.imported += (
        await addBans(this.tx, this.tenantId, bans.slice(start, start + BATCH))
      ).length;
  }

  /** Bans the emails and companies that rows give, and passes all other rows on. */
  async *withoutStated(rows: AsyncIterable<LeadRow>): AsyncGenerator<LeadRow> {
    for await (const given of rows) {
      const stated = 'reason' in given ? given.stated : undefined;
      if (!stated) yield given;
      else if ('email' in stated) this.#emails.push({ ...given, text: stated.email });
      else this.#companies.push(...stated.companies.map((text) => ({ ...given, text })));
      if (this.#emails.length + this.#companies.length >= BATCH) await this.#flush();
    }
    await this.#flush();
  }

  /** A company's ban reaches many people, so the owner is told of those that the file has added. */
  warnings(): string[] {
    if (this.#companyCount === 0) return [];
    const more = this.#companyCount - this.#firstCompanies.length;
    const names = `${this.#firstCompanies.join('; ')}${more > 0 ? `, and ${more} more` : ''}`;
    return [
      `Some rows name a company and no person, so nobody at these companies will be contacted: ${names}.`,
    ];
  }

  async #flush(): Promise<void> {
    const { tx, tenantId } = this;
    const people = await this.#accepted(this.#emails.splice(0), resolvePeople, 'unknown_email');
    const personIds = people.length > 0 ? await importPeople(tx, tenantId, people) : [];
    await this.add(personIds.flatMap((personId) => (personId ? { personId } : [])));

    const companies = await this.#accepted(this.#companies.splice(0), resolveCompanies, 'unknown_company');
    await this.add(companies);
    this.#companyCount += companies.length;
    for (const { company } of companies.slice(0, MOST_NAMED - this.#firstCompanies.length))
      this.#firstCompanies.push(company ?? '');
  }

  /** What the rows stand for. Those that are rejected go into the report. */
  async #accepted<Meaning>(
    rows: readonly Stated[],
    resolve: (db: Tx['db'], tenantId: string, texts: string[]) => Promise<Resolved<Meaning>[]>,
    reason: string,
  ): Promise<Meaning[]> {
    const results = await resolve(
      this.tx.db,
      this.tenantId,
      rows.map(({ text }) => text),
    );
    return rows.flatMap((row, index) => {
      const result = results[index] ?? [];
      if (!(result instanceof AndanteError)) return result;
      this.report.skip(row, reason, `${result.message} ${result.action}`);
      return [];
    });
  }
}

/** Puts everyone whom a file names on the do-not-contact list, and reports each row that bans nobody. */
export async function importBans(
  tx: Tx,
  tenantId: string,
  file: OpenedFile,
  chosen: ChosenColumns,
): Promise<ImportReport> {
  const report = new ImportReport(file.warnings);
  const bans = new BanImport(tx, tenantId, report);
  const { rows } = await readLeads(file, chosen, 'bans');
  for await (const batch of importedPeople(tx, tenantId, bans.withoutStated(rows), report))
    await bans.add(batch.map(({ personId }) => ({ personId })));
  report.warnings.push(...bans.warnings());
  report.sortSkipped(file);
  await startBanLookup(tx, tenantId);
  return report;
}
