import * as Leaflet from "leaflet";
import "leaflet/dist/leaflet.css";
import { byId } from "../page";
import type { MapView } from "./view";

/** At the equator, at zoom 0. */
const METRES_PER_PIXEL = 156_543.03;

/** Map tiles behind the canvas, which follow its camera. */
export class Tiles {
  private readonly map = Leaflet.map(byId("basemap"), {
    zoomSnap: 0,
    zoomControl: false,
    attributionControl: false,
    keyboard: false,
    fadeAnimation: false,
  });
  private layer: Leaflet.TileLayer | null = null;
  private url: string | null = null;

  constructor(private readonly view: MapView) {
    view.onDraw = (): void => this.follow();
  }

  /** Null turns them off. */
  show(url: string | null): void {
    if (url === this.url) return;
    this.url = url;
    this.layer?.remove();
    this.layer = url ? Leaflet.tileLayer(url, { maxNativeZoom: 19, maxZoom: 30, opacity: 0.7 }) : null;
    this.follow();
    this.layer?.addTo(this.map);
  }

  private follow(): void {
    const { camera, field } = this.view;
    const { lat, lon } = field.placeAt(camera.centre);
    if (!this.layer || !Number.isFinite(lat + lon)) return;
    const zoom = Math.log2(METRES_PER_PIXEL * Math.cos((lat * Math.PI) / 180) * camera.pixelsPerUnit);
    if (this.map.getZoom() !== undefined) this.map.invalidateSize({ pan: false });
    this.map.setView([lat, lon], zoom, { animate: false });
  }
}
