import Flatbush from 'flatbush';
import type { Position, Street } from '../api/types.js';
import { boundsOf, distanceToLine, pointAlong, roundPosition } from './geometry.js';

function foldCase(text: string): string {
  return text.normalize('NFD').replace(/\p{M}/gu, '').toLowerCase();
}

/** A position that stands for the street in a rule, and still does in a later version of the file. */
export function midpoint(street: Street): Position {
  return roundPosition(pointAlong(street.geometry.coordinates, 0.5));
}

/** A network's streets, found by id, place or name. */
export class StreetIndex {
  /** By segment id. */
  readonly all: Street[] = [];
  private readonly boxes: Flatbush;
  private names: { name: string; folded: string }[] | undefined;

  constructor(streets: Street[]) {
    for (const street of streets) {
      street.id = street.properties.segmentId;
      this.all[street.id] = street;
    }
    this.boxes = new Flatbush(streets.length);
    for (const street of this.all) this.boxes.add(...boundsOf([street.geometry.coordinates]));
    this.boxes.finish();
  }

  /** `reach` is in degrees of latitude; the default is about 30 m. */
  nearest(position: Position, reach = 0.00027): Street | undefined {
    const [lon, lat] = position;
    const lonReach = reach / Math.cos((lat * Math.PI) / 180);
    let nearest: Street | undefined;
    let least = reach;
    for (const id of this.boxes.search(lon - lonReach, lat - reach, lon + lonReach, lat + reach)) {
      const distance = distanceToLine(position, this.all[id].geometry.coordinates);
      if (distance < least) [nearest, least] = [this.all[id], distance];
    }
    return nearest;
  }

  named(name: string): Street[] {
    return this.all.filter((street) => street.properties.name === name);
  }

  /** Names that hold `text`, whatever its case and accents; the earliest match first. */
  searchNames(text: string): string[] {
    this.names ??= [...new Set(this.all.flatMap((street) => street.properties.name ?? []))]
      .sort()
      .map((name) => ({ name, folded: foldCase(name) }));
    const wanted = foldCase(text.trim());
    return this.names
      .filter(({ folded }) => folded.includes(wanted))
      .sort((one, other) => one.folded.indexOf(wanted) - other.folded.indexOf(wanted))
      .map(({ name }) => name);
  }
}
