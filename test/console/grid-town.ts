/** A 4 × 4 grid of 100 m blocks, and an island. Each block has its own name, so a search finds it. */
const STEP_DEG = 100 / 111_320;

export const MARKUP_NAME = '<img src=x onerror=alert(1)> & Sons';

export const corner = (column: number, row: number) => [
  10 + column * STEP_DEG,
  row * STEP_DEG * 1.00674,
];

function block(name: string, from: number[], to: number[], district: string) {
  // No import can guess what "zig" and "zag" mean, so the planner has to say.
  const properties = { name, district, remark: name.startsWith('Row 3') ? 'zig' : 'zag' };
  return { type: 'Feature', properties, geometry: { type: 'LineString', coordinates: [from, to] } };
}

export function gridTown() {
  const features = [block('Island Road', corner(4, 1), corner(4, 2), 'East')];
  for (let line = 0; line < 4; line++) {
    for (const [at, letter] of ['a', 'b', 'c'].entries()) {
      const rowName = line === 0 && at === 0 ? MARKUP_NAME : `Row ${line}${letter}`;
      features.push(
        block(rowName, corner(at, line), corner(at + 1, line), line === 0 ? 'South' : 'North'),
        block(`Column ${line}${letter}`, corner(line, at), corner(line, at + 1), 'North'),
      );
    }
  }
  return { type: 'FeatureCollection', features };
}

/** Holds the midpoints of the four blocks around the south-west square. */
export function southWestZone() {
  const ring = [corner(-0.2, -0.2), corner(1.2, -0.2), corner(1.2, 1.2), corner(-0.2, 1.2)];
  const geometry = { type: 'Polygon', coordinates: [[...ring, ring[0]]] };
  return {
    type: 'FeatureCollection',
    features: [{ type: 'Feature', properties: { zone: 'A' }, geometry }],
  };
}
