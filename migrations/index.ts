import { InitialSchema1797724800000 } from './1797724800000-initial-schema.js';
import { Corrections1797760000000 } from './1797760000000-corrections.js';
import { GisLayers1797770000000 } from './1797770000000-gis-layers.js';
import { Holidays1797790000000 } from './1797790000000-holidays.js';
import { Publications1797830000000 } from './1797830000000-publications.js';
import { Positions1797840000000 } from './1797840000000-positions.js';
import { Cab1797850000000 } from './1797850000000-cab.js';

/** Oldest first. A released migration is never edited: add another. */
export const MIGRATIONS = [
  InitialSchema1797724800000,
  Corrections1797760000000,
  GisLayers1797770000000,
  Holidays1797790000000,
  Publications1797830000000,
  Positions1797840000000,
  Cab1797850000000,
];
