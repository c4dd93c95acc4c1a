import type { BasicRole } from '../report.js';
import { simplify } from './values.js';

const whole = (...patterns: string[]): RegExp[] =>
  patterns.map((pattern) => new RegExp(`^(${pattern})$`));

const STREET = '(street|str|st|road|rd)';
const LEVEL = '(elev|elevation|level|lev|lvl|zlev|zlevel|z|grade|grdsep|levelcode|lvlcd)';

/** The usual names of each field, simplified, from the most telling to the least. */
export const FIELD_NAMES: Record<BasicRole, RegExp[]> = {
  id: whole(
    `${STREET}?(seg|segment|link|edge|cl|centerline|centreline|cline|cntrln\\d?|way|osm|troncon|tronc|physical|trans)(id|no|num|number|key|code)|stseg|cnn|linearid|tlid|toid|osodr|cleabs|wvkid|id(seg|segment|trc|troncon|tramo)|(rcl)?nguid`,
    'id|identifier|uid|uniqueid|assetid|facilityid|compkey|featureid|nummer|sourceid',
    'objectid\\d*|fid|gid|ogcfid|oid|cat',
    `globalid|guid|uuid|(${STREET}|section|block)id`,
  ),
  name: whole(
    `(full|complete|whole|carto)${STREET}?(name|nam|nm)|${STREET}(name)?(full|label)|fullstreet|fullstree|stnamefull|linearnamefull|lfname|completest`,
    'name|street|road|label',
    `${STREET}(name|nam|nm)\\d?|name1|strasse(nname)?|strname|nom|nom(voie|rue|1g|voieg)|nombre|nome|naam|straatnaam|sttnaam|calle|via|rue|gatenavn|vejnavn|nazwa`,
    `(?!f|to|cross|alt|old).*${STREET}name|labelname|ref`,
  ),
  oneway: whole(
    '(one|1)way(dir|direction|code|cd|flag|ind|type|street|st|yn)?|isoneway|(street|st|road|rd)oneway|einbahn(strasse|str)?|sensunique|sensounico|sentidounico|eenrichting',
    '(traffic|traf|trf|travel|trav|flow|driving|drive|veh)(dir|direct|directi|direction|flow)(code|cd)?|(dir|direction)(of)?(travel|trav|tra|traffic|flow)|directionality|directiona|sens(de)?(circulation|circ|circu|cir)|fahrtrichtung|fahrtricht|rijrichting|rijrichtng|sensomarcia|sentidocirculacion|streetoperation',
    '.*oneway.*|twoway|bidirectional',
    'direction(code|cd|flag)?|dir(code|cd|flag)?|ow|flow|sens|sentido|senso|richtung',
  ),
  class: whole(
    `highway|fclass|(${STREET}|carto)?(class|cls)(name|desc|description)`,
    `(${STREET}|carto|func|funct|functional|fun|f|fed)(class|cls|classification)(code|cd)?|class|classification|functional|function|roadfunction|hierarchy|nature|strassenklasse|klasse|featurecodedesc|mtfcc`,
    `(${STREET}|rw|seg|segment|route)?(type|category)|rdtyp`,
  ),
  speed: whole(
    '(posted|post|max)?(speed|spd)(limit|lim|lmt|limi|zone|max)?(mph|kph|kmh)?|postedspee|mph|kph|kmh|vmax|tempo(limit)?|geschwindigkeit|vitesse(max|limite)?|velocidad(max)?|maxsnelheid',
  ),
  lanes: whole(
    '(num|no|nbr|nb|number|total|tot|thru|through|travel)?(of)?lanes|lane(count|cnt|num|qty|s?total)|(num|number)(lane|lan|oflan)|nb(re)?(de)?voies|fahrstreifen|fahrspuren|spuren|carriles|corsie',
  ),
  fromLevel: whole(`(f|fr|from|start|begin|beg)(node)?${LEVEL}|${LEVEL}(f|from|start)`),
  toLevel: whole(`(t|to|end)(node)?${LEVEL}|${LEVEL}(t|to|end)`),
};

/** An id that the blocks of one street may share. */
export const [STREET_ID_NAME] = whole(`(${STREET}|section|block)id`);

/** One level for the whole line. */
export const LINE_LEVEL_NAMES = whole(
  'layer|level|zlevel|zlev|gradelevel|niveau|ebene|possol|positionparrapportausol',
);

export function isIdName(name: string): boolean {
  const simple = simplify(name);
  return (
    FIELD_NAMES.id.some((pattern) => pattern.test(simple.replace(/s$/, ''))) ||
    /^\D*([a-z]I[Dd]|[ _.-](id|ID|Id))s?$/.test(name)
  );
}
