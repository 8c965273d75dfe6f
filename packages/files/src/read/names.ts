import { LONGEST_NAME, withoutUnit } from "./units";

const THINGS = "(?:sensor|target|sink|node|mote|station|device|site|point|camera|gateway)";

/** Whole names, in lower case with no separators or units. Earlier patterns are preferred. */
const USUAL_NAMES: Record<string, RegExp[]> = {
  id: [/^id$/, new RegExp(`^${THINGS}(?:id|no|number)$`), new RegExp(`^(?:${THINGS}|identifier|uid|uuid)$`)],
  name: [
    /^name$/,
    /^(?:device|model|product|item|area|zone)(?:name|type)?$/,
    /^(?:kind|type|label|title)$/,
    /^(?:id|sku)$/,
  ],
  x: [/^x$/, /^(?:easting|east|x(?:coord|coordinate|pos|position|loc|location)|(?:coord|pos|position|point)x)$/],
  y: [/^y$/, /^(?:northing|north|y(?:coord|coordinate|pos|position|loc|location)|(?:coord|pos|position|point)y)$/],
  lon: [/^(?:lon|lng|long|longitude?|longitudine|langengrad)$/],
  lat: [/^(?:lat|latitude?|latitudine|breitengrad)$/],
  z: [/^z$/],
  alpha: [/^(?:alpha|α)$/],
  range: [/^range$/, /^(?:sensing|detection)(?:range|radius)$/],
  cost: [/^cost$/],
  relayCost: [/^relaycost$/],
  fov: [/^(?:fov|fieldofview)$/],
  heading: [/^heading$/, /^(?:azimuth|bearing)$/],
  radioRange: [/^radio(?:range|radius)$/, /^(?:comm|comms|communication|tx|transmission)(?:range|radius)$/],
  capacity: [/^capacity$/],
  leaf: [],
  height: [/^height$/, /^(?:mast|antenna|pole|tower)height$/, /^(?:height)?(?:agl|aboveground)$/],
  battery: [/^battery$/, /^battery(?:capacity|charge)$/],
  weight: [/^weight$/],
  zone: [/^(?:utm)?zone$/],
  radio: [/^(?:blocks)?radio$/],
  quality: [
    /^(?:pdr|prr|psr|(?:link)?quality|(?:packet)?(?:delivery|reception|success)(?:ratio|rate)|reliability|prob(?:ability)?|p)$/,
  ],
  rssi: [
    /^rssi(?:dbm)?$/,
    /^(?:(?:mean|avg|average|median|rx)?(?:rssi|rsrp|rss)|signal(?:strength|level)?|rx(?:power|level))(?:mean|avg)?(?:dbm)?$/,
    /^dbm$/,
  ],
  distance: [/^dist(?:ance)?$/, /^neardist$/],
  force: [/^force$/],
  epsilon: [/^(?:epsilon|ε)$/],
  sensor: [/^sensor(?:id|name)?$/, /^(?:site|facility|camera|gateway|origin)(?:id|name)?$/, /^in(?:put)?f?id$/],
  target: [/^target(?:id|name)?$/, /^(?:demand|client|destination|scenario)(?:id|name)?$/, /^nearfid$/],
  p: [/^p$/, /^(?:detection)?prob(?:ability)?$/],
  from: [/^(?:from|source|src|a|u|(?:node|sensor|id)[1a])(?:id|node)?$/],
  to: [/^(?:to|target|dst|dest|destination|b|v|(?:node|sensor|id)[2b])(?:id|node)?$/],
};

/** Words that mark a coordinate inside a longer name, such as "wgs84_lat". */
const TELLING_WORDS: Record<string, RegExp> = {
  x: /^(?:x|east|easting)$/,
  y: /^(?:y|north|northing)$/,
  lon: /^(?:lon|lng|long|longitude)$/,
  lat: /^(?:lat|latitude)$/,
};

/** Columns that serve as ids where no better one exists, if every row has its own value. */
const ID_LIKE_WORD = /^(?:id|name|label|mac|code|serial|fid|objectid|eui)$/;

/** The name of a column that holds the minutes, the seconds or the hemisphere of an angle. */
export const PART_OF_ANGLE =
  /(^|[\W_]|lat|lon)(min(ute)?s?|sec(ond)?s?)$|hemi|^(ns|ew|n\/s|e\/w)$|(lat|lon)\w*(dir|ref|ns|ew)/i;
/** The name of a column that holds elevations. */
export const ABOVE_SEA = /(^|[\W_])(m?a\.?m?\.?s\.?l|msl|aod|nhn|sea)($|[\W_])/i;

function wordsOf(name: string): string[] {
  const bare = withoutUnit(name).normalize("NFD").replace(/\p{M}/gu, "");
  return (
    bare
      .replace(/(\p{Ll})(\p{Lu})/gu, "$1 $2")
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

/** A header's names, prepared for matching. */
export class Names {
  private readonly words: string[][];

  constructor(readonly header: string[]) {
    this.words = header.map((name) => (name.length > LONGEST_NAME ? [] : wordsOf(name)));
  }

  private where(test: (words: string[]) => boolean): number[] {
    return this.words.flatMap((words, column) => (test(words) ? [column] : []));
  }

  /** The columns that the user may mean by a name. */
  called(name: string): number[] {
    const exact = this.header.indexOf(name);
    const wanted = wordsOf(name).join("");
    return exact >= 0 ? [exact] : this.where((words) => wanted !== "" && words.join("") === wanted);
  }

  /** The same, where the name of an axis, such as "lat", also stands for its usual column, such as "Latitude". */
  meantBy(name: string): number[] {
    const called = this.called(name);
    return called.length === 0 && Object.hasOwn(TELLING_WORDS, name) ? this.usualFor(name) : called;
  }

  /** Every column that could hold a field, with the most usual names first. */
  rankedFor(field: string): { column: number; rank: number; isWholeName: boolean }[] {
    const patterns = USUAL_NAMES[field];
    const rankOf = (words: string[]): number => {
      const rank = patterns.findIndex((pattern) => pattern.test(words.join("")));
      return rank < 0 && words.some((word) => TELLING_WORDS[field]?.test(word)) ? patterns.length : rank;
    };
    return this.words
      .map(rankOf)
      .map((rank, column) => ({ column, rank, isWholeName: rank < patterns.length }))
      .filter(({ column, rank }) => rank >= 0 && !(field === "height" && ABOVE_SEA.test(this.header[column])))
      .sort((a, b) => a.rank - b.rank);
  }

  /** The columns that fit a field best. More than one is an ambiguity. */
  usualFor(field: string): number[] {
    const ranked = this.rankedFor(field);
    return ranked.filter(({ rank }) => rank === ranked[0].rank).map(({ column }) => column);
  }

  /** A coordinate's name without its axis, which is the same for the two columns of a pair. */
  stemOf(column: number): string {
    const others = this.words[column].filter((word) => !Object.values(TELLING_WORDS).some((axis) => axis.test(word)));
    return others.join("").replace(/^[xy]|[xy]$/, "");
  }

  /** A nested name that ends in a usual name of an id, as "ids.gateway_id" does, comes first. */
  idLike(): number[] {
    const ends = new Names(this.header.map((name) => name.slice(name.lastIndexOf(".") + 1)));
    return [...new Set([...ends.usualFor("id"), ...this.where((words) => ID_LIKE_WORD.test(words.at(-1) ?? ""))])];
  }
}
