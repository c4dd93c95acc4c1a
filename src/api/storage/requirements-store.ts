import type { RequiredSet, Requirement } from '../../planning/rules/required-set.js';
import type { Rules } from '../../planning/rules/rules-schema.js';
import type { Sql } from '../../platform/database/sql.js';
import { readDocument, writeDocument } from '../../platform/storage/documents.js';
import { addRequirementRows } from './gis-store.js';

const REQUIREMENTS = { kind: 'requirements', format: 1 };

/** Rules and what they select on one network version. A job keeps the one that it was made with. */
export interface ResolvedRules extends RequiredSet {
  rules: Rules;
}

export async function saveRequirements(sql: Sql, resolved: ResolvedRules): Promise<string> {
  const { requirements, ...head } = resolved;
  const id = await writeDocument(sql, REQUIREMENTS, { head, items: requirements });
  await addRequirementRows(sql, id, requirements);
  return id;
}

export async function loadRequirements(sql: Sql, id: string): Promise<ResolvedRules> {
  type Head = Omit<ResolvedRules, 'requirements'>;
  const { head, items } = await readDocument<Head, Requirement>(sql, REQUIREMENTS, id);
  return { ...head, requirements: items };
}
