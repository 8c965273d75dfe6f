// The map's layers, each of which follows the state that it shows.
import { computed, effect, signal } from "@preact/signals";
import type { Extent } from "ol/extent.js";
import type Feature from "ol/Feature.js";
import type BaseLayer from "ol/layer/Base.js";
import ImageLayer from "ol/layer/Image.js";
import TileLayer from "ol/layer/Tile.js";
import VectorLayer from "ol/layer/Vector.js";
import VectorImageLayer from "ol/layer/VectorImage.js";
import ImageStatic from "ol/source/ImageStatic.js";
import VectorSource from "ol/source/Vector.js";
import XYZ from "ol/source/XYZ.js";
import { pictureTypeOf } from "../project/placing";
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
  showsLabels,
  showsTiles,
  tileServer,
} from "../state/view";
import type { Point } from "../site/shapes";
import { Figures, type Viewport } from "./figures";
import { Marks } from "./marks";
import { Overlay } from "./overlay";
import { paletteFor } from "./palette";
import { coveragePainter, crowdPainter, RasterLayer } from "./rasters";

const DRAWING_PIXELS = 3000;

const pictureFile = computed((): HeldFile | undefined => fileIn(project.value, "picture"));
const decoded = signal<{ url: string; aspect: number } | undefined>(undefined);
/** The view when it last came to rest, with a margin. Only what lies in it is drawn. */
export const viewport = signal<Viewport | undefined>(undefined);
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

/** A drawing has no size of its own, so it is turned into pixels at one that stays sharp. */
function rasterOf(image: HTMLImageElement, aspect: number): string {
  const [width, height] = [1, aspect].map((side) => Math.round((DRAWING_PIXELS * side) / Math.max(1, aspect)));
  const canvas = Object.assign(document.createElement("canvas"), { width, height });
  canvas.getContext("2d")?.drawImage(image, 0, 0, width, height);
  return canvas.toDataURL();
}

function decodePicture(): (() => void) | undefined {
  const file = pictureFile.value;
  decoded.value = undefined;
  if (!file) return undefined;
  const image = new Image();
  image.src = URL.createObjectURL(new Blob([file.bytes as BlobPart], { type: `image/${pictureTypeOf(file.bytes)}` }));
  image.onload = (): void => {
    const aspect = image.naturalHeight / image.naturalWidth;
    decoded.value = { url: pictureTypeOf(file.bytes) === "svg+xml" ? rasterOf(image, aspect) : image.src, aspect };
  };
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

function sceneFigures(view: Viewport): Feature[] {
  const [places, shown, { ranges }] = [geometry.value, scene.value, layers.value];
  if (!places || !shown) return [];
  const [figures, palette] = [new Figures(view), paletteFor(isMapDark.value)];
  const [marks, overlay] = [new Marks(figures, places, shown, palette), new Overlay(figures, places, shown, palette)];
  marks.addSleepers();
  if (ranges) overlay.addRanges();
  overlay.addShapes();
  overlay.addHeadings();
  marks.addPlan();
  overlay.addCharges();
  if (showsLabels.value) overlay.addLabels();
  else overlay.addPathLabels();
  return figures.features;
}

/** A ring round the chosen item, and a line to each sensor that detects it or to where it is being dragged. */
function choiceFigures(view: Viewport): Feature[] {
  const [places, item, held] = [geometry.value, chosenItem.value, dragged.value];
  if (!places || !item) return [];
  const [figures, home, stroke] = [new Figures(view), places.pointOf(item), paletteFor(isMapDark.value).ink];
  const ends = held ? [held] : detectors.value.map((id) => places.pointOf(places.site.nodeOf(id)));
  figures.lines(
    ends.map((end) => [home, end]),
    { stroke, width: 1.5, isDashed: true },
  );
  figures.glyphs([held ?? home], "dot", 14, { stroke, width: 2 });
  return figures.features;
}

/** A source whose features follow the state and the view. */
function sourceOf(featuresIn: (view: Viewport) => Feature[]): VectorSource {
  const source = new VectorSource({ useSpatialIndex: false, wrapX: false });
  effect(() => {
    const features = viewport.value ? featuresIn(viewport.value) : [];
    source.clear(true);
    source.addFeatures(features);
  });
  return source;
}

/** From the bottom up. */
export function makeLayers(): BaseLayer[] {
  const [tiles, picture] = [new TileLayer({ opacity: 0.8 }), new ImageLayer()];
  const [shading, crowd] = [new RasterLayer(0.4), new RasterLayer()];
  // During a gesture the map moves this layer's last picture, which keeps many marks smooth.
  const marks = new VectorImageLayer({ source: sourceOf(sceneFigures), imageRatio: 1.3 });
  const choice = new VectorLayer({ source: sourceOf(choiceFigures) });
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
    shading.paintWith(places && shade ? coveragePainter(places, shade) : undefined);
  });
  effect(() => {
    const [places, shown] = [geometry.value, scene.value];
    crowd.paintWith(places && shown && crowdPainter(places, shown, paletteFor(isMapDark.value)));
    marks.setOpacity(shown?.isFaded ? 0.55 : 1);
  });
  return [tiles, picture, shading, crowd, marks, choice];
}
