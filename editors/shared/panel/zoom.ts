// A picture in a box that scrolls, with buttons to zoom it and to make it fit.
import { button, element, group } from './dom';

const ZOOM_STEP = 1.25;
const BUTTONS = [['−', 'Zoom out', -1], ['fit', 'Fit the whole width', 0], ['+', 'Zoom in', 1]] as const;

export class Zoomable {
  readonly root = element('div', { class: 'picture' });
  readonly buttons = group('Zoom', ...BUTTONS.map(([label, title, steps]) => button({ title, 'aria-label': title }, label, () => { this.zoom(steps); })));
  private svg: SVGSVGElement | undefined;
  private source: string | undefined;
  private chosen: number | 'fit' | undefined;

  /** Until the user chooses, the picture fits, but shrinks no further than to `smallestScale`. */
  constructor(private readonly smallestScale = 0, private readonly onZoom?: () => void) {
    // A new size may bring or take a scroll bar, which an observer must not do in its own frame.
    new ResizeObserver(() => requestAnimationFrame(() => { this.resize(); })).observe(this.root);
  }

  /** Gives the image that it has made of the server's SVG, unless that is shown already. */
  show(source: string): SVGSVGElement | undefined {
    if (source === this.source) return undefined;
    const parsed = source && new DOMParser().parseFromString(source, 'image/svg+xml').documentElement;
    [this.source, this.svg] = [source, parsed instanceof SVGSVGElement ? document.importNode(parsed, true) : undefined];
    this.root.replaceChildren(this.svg ?? '');
    this.resize();
    return this.svg;
  }

  /** Zooms by a number of steps; 0 makes the picture fit. */
  zoom(steps: number): void {
    const { root } = this;
    const scale = this.svg?.getScreenCTM()?.a ?? 1;
    const middle = (root.scrollLeft + root.clientWidth / 2) / root.scrollWidth;
    this.chosen = steps === 0 ? 'fit' : Math.min(4, Math.max(0.02, scale * ZOOM_STEP ** steps));
    this.resize();
    root.scrollLeft = middle * root.scrollWidth - root.clientWidth / 2;
    this.onZoom?.();
  }

  centre(): void {
    this.root.scrollLeft = (this.root.scrollWidth - this.root.clientWidth) / 2;
  }

  private resize(): void {
    const { svg, chosen, root } = this;
    if (!svg) return;
    const { width, height } = svg.viewBox.baseVal;
    const fit = Math.min(1, root.clientWidth / width);
    const scale = chosen === 'fit' ? fit : chosen ?? Math.max(this.smallestScale, fit);
    root.classList.toggle('zoomed', typeof chosen === 'number');
    svg.setAttribute('width', String(Math.floor(width * scale)));
    svg.setAttribute('height', String(Math.floor(height * scale)));
  }
}

/** The switch that gives a picture more room. */
export function unfoldButton(onClick: () => void): HTMLButtonElement {
  return button({ title: 'Draw the lines, worlds and labels that are folded away', 'aria-pressed': 'false' }, 'unfold', onClick);
}
