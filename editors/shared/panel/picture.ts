// Shows the server's SVG, and lets the mouse and the keyboard move through it.
import type { ProofTree } from '../protocol';
import { hasFocus, scrollTo } from './dom';
import { Zoomable } from './zoom';

/** Below this, a line can no longer be read or hit, so the picture scrolls until the user makes it fit. */
const SMALLEST_SCALE = 0.75;

interface Actions {
  select: (node: number, keepFocus: boolean) => void;
  /** Applies the rule of a line that has moves. */
  apply: (node: number) => void;
}

export class Picture {
  private readonly zoomable = new Zoomable(SMALLEST_SCALE, () => { scrollTo(this.root, this.current()); });
  readonly root = this.zoomable.root;
  readonly zoomButtons = this.zoomable.buttons;
  private tree: ProofTree | undefined;
  private nodes: SVGElement[] = [];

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
  }

  show(tree: ProofTree): void {
    this.tree = tree;
    const hadFocus = hasFocus(this.root);
    const svg = this.zoomable.show(tree.svg);
    if (!svg) return;
    svg.setAttribute('role', 'group');
    this.nodes = [...this.root.querySelectorAll<SVGElement>('.node')];
    for (const node of this.nodes) {
      node.setAttribute('role', 'button');
      node.tabIndex = -1;
    }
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

  /** With Shift, even a line that has moves leads to its source. */
  private activate(node: SVGElement, withShift: boolean): void {
    if (node.classList.contains('movable') && !withShift) this.actions.apply(numberOf(node));
    else this.actions.select(numberOf(node), false);
  }

  private current(): SVGElement | undefined {
    const first = (name: string) => this.nodes.find((node) => node.classList.contains(name));
    return first('current') ?? first('failed') ?? this.nodes[0];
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
      this.zoomable.zoom(zoom);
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
    const parent = this.nodes.find((other) => other.dataset.node === node.dataset.parent);
    const child = this.nodes.find((other) => other.dataset.parent === node.dataset.node);
    // A tree of sequents has its root at the bottom.
    const [first, second] = this.nodes.slice(0, 2).map((other) => other.getBoundingClientRect().bottom);
    const isRising = (first ?? 0) > (second ?? Infinity);
    return {
      ArrowUp: isRising ? child : parent,
      ArrowDown: isRising ? parent : child,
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
