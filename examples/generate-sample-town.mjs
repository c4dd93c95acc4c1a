// Writes sample-town.geojson, an invented town. After a build: node examples/generate-sample-town.mjs
// Streets are laid out in metres east and north of the roundabout, then bent a little to look grown.
import { writeFileSync } from 'node:fs';
import { Random } from '../dist/src/common/random.js';

const SEED = 7;
const CENTRE = [-93.62, 46.41];
const METRES_PER_DEGREE = 111_200;
const ROUNDABOUT_RADIUS_M = 26;
const BULB_RADIUS_M = 15;

const CLASSES = {
  primary: { speed_kph: 50, priority: 1 },
  roundabout: { speed_kph: 30, priority: 1 },
  secondary: { speed_kph: 40, priority: 2 },
  residential: { speed_kph: 30, priority: 3 },
};

/** The grid: each street's offset from the centre, and the stretch of the other axis that it spans. */
const EAST_WEST = [
  { name: 'Lakeshore Drive', at: -360, span: [-340, 510], class: 'secondary' },
  { name: 'Mill Street', at: -240, span: [-510, 510] },
  { name: 'Market Street', at: -120, span: [-340, 340], oneway: 'forward' },
  { name: 'Main Street', at: 0, span: [-510, 510], class: 'primary' },
  { name: 'Church Street', at: 120, span: [-340, 340], oneway: 'backward' },
  { name: 'School Street', at: 240, span: [-510, 510], class: 'secondary' },
  { name: 'Orchard Street', at: 360, span: [-340, 340] },
];
const NORTH_SOUTH = [
  { name: 'Aspen Avenue', at: -510, span: [-240, 240] },
  { name: 'Birch Avenue', at: -340, span: [-360, 360], class: 'secondary' },
  { name: 'Cedar Avenue', at: -170, span: [-360, 240] },
  { name: 'Station Road', at: 0, span: [-360, 360], class: 'primary' },
  { name: 'Elm Avenue', at: 170, span: [-240, 360] },
  { name: 'Maple Avenue', at: 340, span: [-360, 360], class: 'secondary' },
  { name: 'Willow Avenue', at: 510, span: [-360, 240] },
];

const random = new Random(SEED);
const phases = Array.from({ length: 4 }, () => 2 * Math.PI * random.next());
const features = [];

function toPosition([x, y]) {
  const east = x + 30 * Math.sin(y / 260 + phases[0]) + 14 * Math.sin(x / 210 + phases[1]) - y / 9;
  const north = y + 26 * Math.sin(x / 300 + phases[2]) + 9 * Math.sin(y / 150 + phases[3]) + x / 9;
  const lon = CENTRE[0] + east / (METRES_PER_DEGREE * Math.cos((CENTRE[1] * Math.PI) / 180));
  return [lon, CENTRE[1] + north / METRES_PER_DEGREE].map((value) => Number(value.toFixed(6)));
}

function addStreet({ name, class: roadClass = 'residential', oneway }, points) {
  const middle = points[points.length >> 1];
  features.push({
    type: 'Feature',
    properties: {
      id: `S${String(features.length + 1).padStart(3, '0')}`,
      name,
      class: roadClass,
      oneway: oneway ? 'FT' : 'B',
      lanes: oneway ? 1 : 2,
      ...CLASSES[roadClass],
      district: middle[0] < 0 ? 'West' : 'East',
    },
    geometry: {
      type: 'LineString',
      coordinates: (oneway === 'backward' ? points.toReversed() : points).map(toPosition),
    },
  });
}

const sample = (pieces, pointAt) =>
  Array.from({ length: pieces + 1 }, (_, index) => pointAt(index / pieces));

/** A Bézier curve. With two points it is a straight line. */
function curve(...controls) {
  const pointAt = (points, t) =>
    points.length === 1
      ? points[0]
      : pointAt(
          points
            .slice(1)
            .map(([x, y], i) => [points[i][0] * (1 - t) + x * t, points[i][1] * (1 - t) + y * t]),
          t,
        );
  return sample(5 * controls.length - 7, (t) => pointAt(controls, t));
}

/** Anticlockwise, with angles in whole turns from east. */
function circleArc([x, y], radiusM, from, to) {
  return sample(Math.round(16 * (to - from)), (t) => {
    const angle = 2 * Math.PI * (from + t * (to - from));
    return [x + radiusM * Math.cos(angle), y + radiusM * Math.sin(angle)];
  });
}

function addGrid(streets, crossStreets, toPoint) {
  for (const street of streets) {
    const within = ([low, high], value) => low <= value && value <= high;
    const junctions = crossStreets
      .filter((cross) => within(street.span, cross.at) && within(cross.span, street.at))
      .map((cross) => cross.at);
    for (let block = 1; block < junctions.length; block++) {
      let [from, to] = [junctions[block - 1], junctions[block]];
      if (street.at === 0 && from === 0) from = ROUNDABOUT_RADIUS_M;
      if (street.at === 0 && to === 0) to = -ROUNDABOUT_RADIUS_M;
      addStreet(street, curve(toPoint(from, street.at), toPoint(to, street.at)));
    }
  }
}

/** Ends in a turning circle, which lies beyond the last point in the direction `heading`. */
function addCulDeSac(name, heading, ...controls) {
  addStreet({ name }, curve(...controls));
  const [x, y] = controls.at(-1);
  const angle = 2 * Math.PI * heading;
  const centre = [x + BULB_RADIUS_M * Math.cos(angle), y + BULB_RADIUS_M * Math.sin(angle)];
  addStreet({ name }, circleArc(centre, BULB_RADIUS_M, heading + 0.5, heading + 1.5));
}

addGrid(EAST_WEST, NORTH_SOUTH, (along, at) => [along, at]);
addGrid(NORTH_SOUTH, EAST_WEST, (along, at) => [at, along]);
for (const quarter of [0, 0.25, 0.5, 0.75]) {
  addStreet(
    { name: 'Founders Circle', class: 'roundabout', oneway: 'forward' },
    circleArc([0, 0], ROUNDABOUT_RADIUS_M, quarter, quarter + 0.25),
  );
}
addStreet({ name: 'Hillcrest Crescent' }, curve([-340, 360], [-340, 540], [0, 540], [0, 360]));
addStreet({ name: 'Meadow Crescent' }, curve([510, -240], [720, -260], [720, 0], [510, 0]));
addStreet({ name: 'Aspen Avenue' }, curve([-510, -240], [-510, -360], [-340, -360]));
addStreet({ name: 'Orchard Street' }, curve([340, 360], [510, 360], [510, 240]));
addStreet({ name: 'Main Street', class: 'primary' }, curve([-510, 0], [-620, 0], [-720, -40]));
addCulDeSac('Fox Court', 0.25, [170, 360], [170, 410], [170, 460]);
addCulDeSac('Heron Court', 0, [510, 240], [580, 200], [650, 200]);
addCulDeSac('Quarry Close', 0.5, [-510, 240], [-570, 270], [-640, 270]);
addStreet({ name: 'Boathouse Lane' }, curve([0, -360], [0, -430], [50, -470]));

const description = `A generated town (seed ${SEED}). None of its streets is real.`;
writeFileSync(
  new URL('sample-town.geojson', import.meta.url),
  `{"type":"FeatureCollection","name":"Sample town (generated)","description":"${description}","features":[\n` +
    `${features.map((feature) => JSON.stringify(feature)).join(',\n')}\n]}\n`,
);
