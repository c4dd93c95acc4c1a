import { axesOf } from '../../crs.js';

/** What a `srsName` says of the coordinates under it. */
export interface Srs {
  /** As the `crs` option would give it; null where the file names none. */
  crs: string | null;
  northFirst: boolean;
  dimensions: number;
}

/** The names that the German and British surveys give their grids. All have east first. */
const NATIONAL_NAMES: [RegExp, (zone: number) => number][] = [
  [/^urn:adv:crs:ETRS89_UTM(\d\d)(?:\*|$)/i, (zone) => 25_800 + zone],
  [/^urn:adv:crs:DE_DHDN_3GK([2-5])/i, (zone) => 31_464 + zone],
  [/^osgb:BNG$/i, () => 27_700],
];
/** These follow EPSG's order of axes. The older "EPSG:4326" and ".../epsg.xml#4326" have east first. */
const AUTHORITY_ORDER = /^urn:|\/def\/crs/i;
const EPSG_CODE = /EPSG(?:\.xml#|[:/]+(?:[\d.]+[:/])?)(\d+)/i;

export async function resolveSrsName(srsName: string | undefined): Promise<Srs> {
  const name = srsName?.trim() ?? '';
  for (const [pattern, codeOf] of NATIONAL_NAMES) {
    const match = pattern.exec(name);
    if (match) return { crs: `EPSG:${codeOf(Number(match[1]))}`, northFirst: false, dimensions: 2 };
  }
  const code = EPSG_CODE.exec(name)?.[1];
  if (!code) return { crs: name || null, northFirst: false, dimensions: 2 };
  const crs = `EPSG:${code}`;
  const axes = await axesOf(crs);
  const northFirst = AUTHORITY_ORDER.test(name) && axes[0] === 'north' && axes[1] === 'east';
  const isCompound = /crs,crs:|crs-compound/.test(name);
  return { crs, northFirst, dimensions: isCompound ? 3 : Math.max(2, axes.length) };
}
