import { InputError } from '../../common/input-error.js';
import type { StreetNetwork, Warning } from '../../streets/network.js';
import type { Layers } from './layers.js';
import { passCount, type RequiredSet, type Requirement } from './required-set.js';
import type { Rule, Rules } from './rules-schema.js';
import { hasSelectors, selectSegments } from './select-segments.js';

/** Decides for each segment what the last matching rule asks. The result may be empty. */
export function resolveRules(
  network: StreetNetwork,
  rules: Rules,
  layers: Layers = {},
): RequiredSet {
  const { segments } = network;
  const warnings: Warning[] = [];
  const deciding = new Array<Rule | undefined>(segments.length);
  rules.forEach((rule, index) => {
    const matched = hasSelectors(rule)
      ? selectSegments(network, rule, { layers, warnings, subject: `Rule ${index + 1}` })
      : segments.filter((segment) => segment.serviceable);
    for (const segment of matched) deciding[segment.id] = rule;
  });

  const set: RequiredSet = { requirements: [], lengthM: 0, serviceM: 0, warnings };
  for (const segment of segments) {
    const rule = deciding[segment.id];
    if (!rule || rule.service === 'none') continue;
    const requirement: Requirement = {
      segmentId: segment.id,
      service: rule.service ?? 'once',
      passes: rule.passes ?? 1,
      priority: rule.priority ?? null,
    };
    set.requirements.push(requirement);
    set.lengthM += segment.lengthM;
    set.serviceM += segment.lengthM * passCount(requirement, segment);
  }
  set.lengthM = Math.round(set.lengthM * 100) / 100;
  set.serviceM = Math.round(set.serviceM * 100) / 100;
  return set;
}

/** Refuses a set that leaves nothing to plan. */
export function assertNotEmpty({ requirements, warnings }: RequiredSet): void {
  if (requirements.length > 0) return;
  const cause = warnings[0]?.message ?? 'Add a rule that matches some streets.';
  throw new InputError(
    'empty_required_set',
    `The required set is empty, as the rules select no streets: ${cause[0].toLowerCase()}${cause.slice(1)}`,
  );
}
