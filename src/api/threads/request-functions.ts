import { findDetour, renderGuidance } from './functions/cab.js';
import { readTrucks, renderCoverage, replanFromCoverage } from './functions/coverage.js';
import {
  checkOptions,
  checkOptionsForAnyDate,
  readJobRules,
  renderComparison,
  renderTours,
  renderUnserved,
  score,
} from './functions/jobs.js';
import { importLayer, renderFeatures } from './functions/layers.js';
import { anchorCorrection, readSegment, renderSegments } from './functions/networks.js';
import {
  previewRules,
  renderDue,
  renderRequirements,
  resolveAndSave,
} from './functions/required-sets.js';

/** The work of requests that grows with the size of a city, and so must stay off the event loop. */
export const functions = {
  anchorCorrection,
  checkOptions,
  checkOptionsForAnyDate,
  findDetour,
  importLayer,
  previewRules,
  readJobRules,
  readSegment,
  renderComparison,
  readTrucks,
  renderCoverage,
  renderDue,
  renderFeatures,
  renderGuidance,
  renderRequirements,
  renderSegments,
  renderTours,
  renderUnserved,
  replanFromCoverage,
  resolveAndSave,
  score,
};

export type RequestFunctions = typeof functions;
