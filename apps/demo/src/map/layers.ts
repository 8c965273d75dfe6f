// The map's layers, each of which follows the state that it shows.
import { computed, effect, signal } from "@preact/signals";
import type { Extent } from "ol/extent.js";
import type BaseLayer from "ol/layer/Base.js";
import ImageLayer from "ol/layer/Image.js";
import TileLayer from "ol/layer/Tile.js";
import ImageStatic from "ol/source/ImageStatic.js";
import XYZ from "ol/source/XYZ.js";
import { fileIn, type HeldFile } from "../project/project";
import { notice, project } from "../state/store";
import {
  chosenItem,
  coverage,
  detectors,
  geometry,
  guest,
  isMapDark,
  layers,
  scene,
  showsTiles,
  tileServer,
} from "../state/view";
import type { Point } from "../site/shapes";
import { CanvasLayer, type Sheet } from "./canvas";
import { Marks } from "./marks";
import { Overlay, paintCoverage } from "./overlay";
import { paletteFor } from "./palette";

const pictureFile = computed((): HeldFile | undefined => fileIn(project.value, "picture"));
const decoded = signal<{ url: string; aspect: number } | undefined>(undefined);
/** Where the pointer holds the item that is being dragged. */
export const dragged = signal<Point | undefined>(undefined);

/** As text, so that an edit which leaves the picture where it is does not load it again. */
const pictureBox = computed((): string => {
  const { picture } = project.value;
  return picture && decoded.value && geometry.value
    ? geometry.value.pictureExtent(picture, decoded.value.aspect).join()
    : "";
});
export const pictureExtent = computed((): Extent | undefined =>
  pictureBox.value ? pictureBox.value.split(",").map(Number) : undefined,
);

function decodePicture(): (() => void) | undefined {
  const file = pictureFile.value;
  decoded.value = undefined;
  if (!file) return undefined;
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([file.bytes as BlobPart]));
  image.onload = (): void =>
    void (decoded.value = { url: image.src, aspect: image.naturalHeight / image.naturalWidth });
  image.onerror = (): void =>
    void (notice.value = {
      text: `${file.name} is not a picture that this browser can show. Give a PNG or a JPEG.`,
      isError: true,
    });
  return () => {
    image.onload = image.onerror = null;
    URL.revokeObjectURL(image.src);
  };
}

function paintScene(): ((sheet: Sheet) => void) | undefined {
  const [places, shown, { labels, ranges }, palette] = [
    geometry.value,
    scene.value,
    layers.value,
    paletteFor(isMapDark.value),
  ];
  if (!places || !shown) return undefined;
  return (sheet) => {
    const [marks, overlay] = [new Marks(sheet, places, shown, palette), new Overlay(sheet, places, shown, palette)];
    marks.paintCrowd();
    if (ranges) overlay.paintRanges();
    overlay.paintShapes();
    overlay.paintHeadings();
    marks.paintPlan();
    overlay.paintCharges();
    if (labels) overlay.paintLabels();
  };
}

/** A ring round the chosen item, and a line to each sensor that detects it or to where it is being dragged. */
function paintChoice(): ((sheet: Sheet) => void) | undefined {
  const [places, item, held, ids, { ink }] = [
    geometry.value,
    chosenItem.value,
    dragged.value,
    detectors.value,
    paletteFor(isMapDark.value),
  ];
  if (!places || !item) return undefined;
  return (sheet) => {
    const home = sheet.pixelOf(places.pointOf(item));
    const ends = held ? [held] : ids.map((id) => places.pointOf(places.site.nodeOf(id)));
    sheet.context.setLineDash([4, 4]);
    for (const end of ends) sheet.line([home, sheet.pixelOf(end)], ink, 1.5);
    sheet.context.setLineDash([]);
    Object.assign(sheet.context, { strokeStyle: ink, lineWidth: 2 });
    sheet.context.beginPath();
    sheet.context.arc(...(held ? sheet.pixelOf(held) : home), 14, 0, 2 * Math.PI);
    sheet.context.stroke();
  };
}

/** From the bottom up. */
export function makeLayers(): BaseLayer[] {
  const [tiles, picture] = [new TileLayer({ opacity: 0.8 }), new ImageLayer()];
  const [shading, marks, choice] = [new CanvasLayer(0.4), new CanvasLayer(), new CanvasLayer()];
  const tileUrl = computed((): string => (showsTiles.value ? tileServer.value.url : ""));
  effect(() => tiles.setSource(tileUrl.value ? new XYZ({ url: tileUrl.value, maxZoom: 19 }) : null));
  effect(decodePicture);
  effect(() =>
    picture.setSource(
      pictureExtent.value && decoded.value
        ? new ImageStatic({ url: decoded.value.url, imageExtent: pictureExtent.value })
        : null,
    ),
  );
  effect(() => {
    const [places, shade] = [geometry.value, !guest.value && coverage.value];
    shading.paintWith(places && shade ? (sheet): void => paintCoverage(sheet, places, shade) : undefined);
  });
  effect(() => marks.paintWith(paintScene()));
  effect(() => choice.paintWith(paintChoice()));
  return [tiles, picture, shading, marks, choice];
}
