// Builds elements. Strings always become text nodes, never markup.

export function element<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Record<string, string> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = document.createElement(tag);
  for (const [name, value] of Object.entries(attributes)) made.setAttribute(name, value);
  made.append(...children);
  return made;
}

export function button(attributes: Record<string, string>, label: string | (Node | string)[], onClick: () => void): HTMLButtonElement {
  const made = element('button', { type: 'button', ...attributes }, ...[label].flat());
  made.addEventListener('click', onClick);
  return made;
}

/** Buttons that are drawn as one switch. */
export function group(name: string, ...buttons: HTMLElement[]): HTMLElement {
  return element('div', { class: 'switch', role: 'group', 'aria-label': name }, ...buttons);
}

/** Sets what a message puts between backquotes in the editor's font. */
export function withCode(message: string): (HTMLElement | string)[] {
  return message.split(/`([^`]+)`/).map((part, place) => (place % 2 === 1 ? element('code', {}, part) : part));
}

/** Brings `part` into view by scrolling `box` alone. `scrollIntoView` would move the whole web page too. */
export function scrollTo(box: HTMLElement, part: Element | null | undefined): void {
  if (!part) return;
  const [outer, inner, style] = [box.getBoundingClientRect(), part.getBoundingClientRect(), getComputedStyle(box)];
  const above = outer.top + parseFloat(style.scrollPaddingTop) - inner.top;
  const below = inner.bottom + parseFloat(style.scrollPaddingBottom) - (outer.top + box.clientHeight);
  box.scrollTop += above > 0 ? -above : Math.max(0, below);
  box.scrollLeft += (inner.left + inner.right - box.clientWidth) / 2 - outer.left;
}

/** Whether the keyboard is in `part`. It may stand in a shadow root, which `document.activeElement` does not see into. */
export function hasFocus(part: Element): boolean {
  return document.hasFocus() && part.contains(focused(part));
}

export function focused(near: Element): Element | null {
  const root = near.getRootNode();
  return root instanceof ShadowRoot ? root.activeElement : document.activeElement;
}
