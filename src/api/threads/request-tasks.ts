import { checkOptions, readJobRules, renderTours, score } from '../jobs/jobs.tasks.js';
import { importLayer, renderFeatures } from '../layers/layers.tasks.js';
import { anchorCorrection, readSegment, renderSegments } from '../networks/networks.tasks.js';
import {
  previewRules,
  renderRequirements,
  resolveAndSave,
} from '../required-sets/required-sets.tasks.js';

/** The work of requests that grows with the size of a city, and so must stay off the event loop. */
export const tasks = {
  anchorCorrection,
  checkOptions,
  importLayer,
  previewRules,
  readJobRules,
  readSegment,
  renderFeatures,
  renderRequirements,
  renderSegments,
  renderTours,
  resolveAndSave,
  score,
};

export type RequestTasks = typeof tasks;
