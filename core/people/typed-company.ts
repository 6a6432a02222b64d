import { parse } from 'tldts';
import { withoutLegalForm } from '../wording/legal-form.js';
import { parseAddress } from './address.js';

// How a company that a user typed is read. It may be a name, a LinkedIn page, a website, or several of these.

interface CompanyPage {
  companySlug?: string;
  companyId?: string;
}

export interface Website {
  kind: 'website';
  /** Such as `acme.co.uk`. */
  domain: string;
  /** Such as `acme`. */
  label: string;
  /** A bare domain can be a company's name, as Booking.com is. */
  mayBeName: boolean;
}

export type TypedCompany =
  { kind: 'name' } | { kind: 'page'; page: CompanyPage } | Website | { kind: 'other_link' };

const LINKEDIN = /linkedin\.com|lnkd\.in|\burn(:|%3A)li\b/gi;
/** These are reserved and on no list of public suffixes. The sandbox's websites use them. */
const RESERVED_SUFFIXES = ['example', 'test'];

function readPage(text: string): TypedCompany {
  const address = parseAddress(text);
  if (address.kind !== 'company') return { kind: 'other_link' };
  return { kind: 'page', page: { companySlug: address.companySlug, companyId: address.companyId } };
}

export function readCompany(given: string): TypedCompany {
  const text = given.replace(/^[\s<"'“]+|[\s>"'”.]+$/g, '');
  if (text.match(LINKEDIN)) return readPage(given);
  if (/^\/?(company|school|showcase|in)\/\S+$/.test(text)) return readPage(`linkedin.com/${text}`);
  if (/\s/.test(text)) return { kind: 'name' };
  const {
    domain,
    domainWithoutSuffix: label,
    publicSuffix,
    isIcann,
  } = parse(text.replace(/^\*\./, '').replace(/^[^/]*@/, ''));
  const isLink = /:\/\/|^(www|\*)\.|@.*\.|\.\w+\//i.test(text);
  if (domain && label && (isIcann || RESERVED_SUFFIXES.includes(publicSuffix ?? '')))
    return { kind: 'website', domain, label, mayBeName: !isLink };
  return { kind: /:\/\/|^www\./i.test(text) ? 'other_link' : 'name' };
}

/** The LinkedIn page to look up for a ban. A single word in lower case can be a slug as well as a name. */
export function pageToLookUp(text: string): CompanyPage | undefined {
  const typed = readCompany(text);
  if (typed.kind === 'page') return typed.page;
  if (typed.kind === 'website') return { companySlug: typed.label };
  const guess = /^[a-z\d]+(-[a-z\d]+)*$/.test(text) ? readPage(`linkedin.com/company/${text}`) : undefined;
  return guess?.kind === 'page' ? guess.page : undefined;
}

/** A page that was guessed from a website is the banned company's only if it gives that website. */
export function isPageOf(text: string, page: { website: string | null }): boolean {
  const typed = readCompany(text);
  return typed.kind !== 'website' || parse(page.website ?? '').domain === typed.domain;
}

const isLegalForm = (text: string): boolean => withoutLegalForm(`Acme ${text}`, true) === 'Acme';

/** A legal form stays with the name before it, as in "Acme, Inc.". */
function splitAt(text: string, separator: RegExp): string[] {
  const parts: string[] = [];
  for (const piece of text.split(separator).map((one) => one.trim())) {
    if (parts.length > 0 && piece && isLegalForm(piece)) parts.push(`${parts.pop()}, ${piece}`);
    else if (/[\p{L}\d]/u.test(piece)) parts.push(piece);
  }
  return parts.length > 1 ? parts : [text];
}

const isLinkOrWebsite = (text: string): boolean => readCompany(text).kind !== 'name';

/** A URL can have commas of its own, in its query or in a LinkedIn slug. */
function isOneUrl(text: string): boolean {
  return /^[^\s,;]*\?\S*$/.test(text) || /^[^\s,;]*linkedin\.com\/[^\s,;]*,-[^\s/]*\/?$/i.test(text);
}

/** The names that a text holds if it is a list. One company's name can have commas too. */
export function namesInList(text: string): string[] {
  return isOneUrl(text) ? [text] : splitAt(text, /,\s+and\s|[,，、]|\s[/|]\s/);
}

/** Also splits "Acme and Zenith", which is taken as a list only if both companies are known. */
export function possibleNames(text: string): string[] {
  const names = namesInList(text);
  return names.length > 1 ? names : splitAt(text, /\sand\s/i);
}

/** Splits a text where it certainly names several companies: at semicolons and line breaks, and between links. */
export function separateCompanies(text: string): string[] {
  if (isOneUrl(text)) return [text];
  return splitAt(text, /[;；\r\n\t]/).flatMap((line) => {
    const names = namesInList(line);
    if (names.length > 1 && names.some(isLinkOrWebsite)) return names.flatMap(separateCompanies);
    const words = line.split(/\s+/);
    return words.every(isLinkOrWebsite) ? words : line;
  });
}

/** Whether a list of names reads like one firm's partners, as in "Smith, Jones & Co". */
export function readsAsPartners(names: readonly string[]): boolean {
  return (
    names.slice(0, -1).every((name) => !/\s/.test(name)) &&
    /&|\s(and|und|et|y|\+)\s/i.test(names.at(-1) ?? '')
  );
}
