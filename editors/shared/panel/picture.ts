// Shows the server's SVG, and lets the mouse and the keyboard move through it.
import type { ProofTree } from '../protocol';
import { element, scrollTo } from './dom';

/** Below this, a picture that is made to fit can no longer be read, so it scrolls instead. */
const SMALLEST_FIT = 0.75;
const ZOOM_STEP = 1.2;

export function parseSvg(source: string): SVGSVGElement | undefined {
  const root = new DOMParser().parseFromString(source, 'image/svg+xml').documentElement;
  return root instanceof SVGSVGElement ? document.importNode(root, true) : undefined;
}

interface Actions {
  select: (node: number, keepFocus: boolean) => void;
  /** Applies the rule of a line that has moves. */
  apply: (node: number) => void;
}

export class Picture {
  readonly root = element('div', { class: 'picture' });
  private svg: SVGSVGElement | undefined;
  private tree: ProofTree | undefined;
  private nodes: SVGElement[] = [];
  /** The scale that the user chose; without one, the picture fits the panel. */
  private chosenScale: number | undefined;

  constructor(private readonly actions: Actions) {
    this.root.addEventListener('click', ({ target, shiftKey }) => {
      const node = nodeAt(target);
      if (node) this.activate(node, shiftKey);
    });
    this.root.addEventListener('keydown', (event) => { this.press(event); });
    for (const type of ['mouseover', 'focusin']) {
      this.root.addEventListener(type, ({ target }) => { this.light(nodeAt(target)); });
    }
    this.root.addEventListener('mouseleave', () => { this.light(undefined); });
    new ResizeObserver(() => { this.resize(); }).observe(this.root);
  }

  show(tree: ProofTree): void {
    const isSame = tree.svg === this.tree?.svg;
    this.tree = tree;
    if (isSame) return;
    const hadFocus = document.hasFocus() && this.root.contains(document.activeElement);
    this.svg = parseSvg(tree.svg);
    this.root.replaceChildren(this.svg ?? '');
    this.svg?.setAttribute('role', 'group');
    this.nodes = [...this.root.querySelectorAll<SVGElement>('.node')];
    for (const node of this.nodes) {
      node.setAttribute('role', 'button');
      node.tabIndex = -1;
    }
    this.resize();
    const current = this.current();
    if (!current) return;
    current.tabIndex = 0;
    this.light(undefined);
    scrollTo(this.root, current);
    if (hadFocus) current.focus();
  }

  /** Marks the lines that have moves. */
  offer(hasMoves: (node: number) => boolean): void {
    for (const node of this.nodes) node.classList.toggle('movable', hasMoves(numberOf(node)));
  }

  focus(): void {
    // The panel also gets the focus from a click, and must not move under that.
    this.nodes.find((node) => node.tabIndex === 0)?.focus({ preventScroll: true });
  }

  /** Zooms by a number of steps; 0 makes the picture fit again. */
  zoom(steps: number): void {
    this.chosenScale = steps === 0 ? undefined : Math.min(4, Math.max(0.1, this.scale() * ZOOM_STEP ** steps));
    this.resize();
    scrollTo(this.root, this.current());
  }

  /** With Shift, even a line that has moves leads to its source. */
  private activate(node: SVGElement, withShift: boolean): void {
    if (node.classList.contains('movable') && !withShift) this.actions.apply(numberOf(node));
    else this.actions.select(numberOf(node), false);
  }

  private current(): SVGElement | undefined {
    const first = (name: string) => this.nodes.find((node) => node.classList.contains(name));
    return first('current') ?? first('failed') ?? this.nodes[0];
  }

  private scale(): number {
    const fit = this.root.clientWidth / (this.svg?.viewBox.baseVal.width ?? 1);
    return this.chosenScale ?? Math.min(1, Math.max(SMALLEST_FIT, fit));
  }

  private resize(): void {
    if (!this.svg) return;
    const { width, height } = this.svg.viewBox.baseVal;
    const scale = this.scale();
    this.svg.setAttribute('width', String(Math.floor(width * scale)));
    this.svg.setAttribute('height', String(Math.floor(height * scale)));
  }

  /** Brings out the lines that a node cites, and a leaf's link to them: for this node, or else the cursor's. */
  private light(node: SVGElement | undefined): void {
    const lit = (node ?? this.current())?.dataset.node;
    const cites = this.tree?.nodes[Number(lit)]?.cites ?? [];
    for (const other of this.nodes) other.classList.toggle('cited', cites.includes(numberOf(other)));
    for (const link of this.root.querySelectorAll<SVGElement>('.link')) link.classList.toggle('lit', link.dataset.leaf === lit);
  }

  private press(event: KeyboardEvent): void {
    const node = nodeAt(event.target);
    if (!node || event.ctrlKey || event.metaKey || event.altKey) return;
    const zoom = { '+': 1, '=': 1, '-': -1, '0': 0 }[event.key];
    if (zoom !== undefined) {
      this.zoom(zoom);
    } else if (event.key === 'Enter') {
      this.activate(node, event.shiftKey);
    } else if (event.key === ' ') {
      this.actions.select(numberOf(node), true);
    } else {
      const next = this.neighbour(node, event.key);
      if (!next) return;
      node.tabIndex = -1;
      next.tabIndex = 0;
      next.focus();
    }
    event.preventDefault();
  }

  private neighbour(node: SVGElement, key: string): SVGElement | undefined {
    // Nodes come in preorder, so those of one depth run from left to right.
    const level = this.nodes.filter((other) => other.dataset.depth === node.dataset.depth);
    return {
      ArrowUp: this.nodes.find((other) => other.dataset.node === node.dataset.parent),
      ArrowDown: this.nodes.find((other) => other.dataset.parent === node.dataset.node),
      ArrowLeft: level[level.indexOf(node) - 1],
      ArrowRight: level[level.indexOf(node) + 1],
      Home: this.nodes[0],
      End: this.nodes.at(-1),
    }[key];
  }
}

function nodeAt(target: EventTarget | null): SVGElement | undefined {
  return (target instanceof Element ? target.closest<SVGElement>('.node') : null) ?? undefined;
}

function numberOf(node: SVGElement): number {
  return Number(node.dataset.node);
}
