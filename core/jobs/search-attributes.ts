import { defineSearchAttributeKey, type SearchAttributePair } from '@temporalio/common';
import { SEARCH_ATTRIBUTES } from './job.js';

type Name = keyof typeof SEARCH_ATTRIBUTES;

export function searchAttributePairs(values: Partial<Record<Name, string | null>>): SearchAttributePair[] {
  return Object.entries(values).flatMap(([name, value]) =>
    value ? [{ key: defineSearchAttributeKey(SEARCH_ATTRIBUTES[name as Name], 'KEYWORD'), value }] : [],
  );
}
