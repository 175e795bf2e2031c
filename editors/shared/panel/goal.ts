// Shows the branch at the cursor, world by world: as a tableau branch, or as a sequent.
import type { Range } from '../lsp';
import type { Goal, Move, Role } from '../protocol';
import { button, element, withCode } from './dom';

const ROLES: Record<Role, string> = { used: 'used', added: 'added', left: 'first branch', right: 'second branch' };

/** What a click on a formula does. */
export interface Clicks {
  /** The moves on a formula, if the goal is an open branch. */
  movesOn: (prefix: string, text: string) => Move[];
  choose: (moves: Move[]) => void;
  jump: (range: Range) => void;
}

export function goalView(goal: Goal, clicks: Clicks): HTMLElement[] {
  const parts: HTMLElement[] = [element('p', { class: 'description' }, goal.description)];
  if (goal.error) parts.push(element('p', { class: 'error' }, ...withCode(goal.error)));

  const formula = (prefix: string, text: string, range: Range): HTMLElement => {
    const moves = clicks.movesOn(prefix, text);
    return moves.length > 0
      ? button({ class: 'formula movable', title: 'Apply its rule' }, text, () => { clicks.choose(moves); })
      : button({ class: 'formula', title: 'Show in the text' }, text, () => { clicks.jump(range); });
  };
  const rows = goal.worlds.map(({ prefix, formulas }) =>
    row(prefix, formulas.map(({ text, role, range }) => item(formula(prefix, text, range), role))));
  const edges = goal.relation.map(({ from, to, modality, text, role }) => {
    const parts = text ? [text] : [`${from} R`, element('sub', {}, modality ?? ''), ` ${to}`];
    return item(element('span', { class: 'formula' }, ...parts), role);
  });
  if (goal.reading === 'sequent') {
    // G3K keeps the relation left of the turnstile, and formulas in negation normal form right of it.
    rows.unshift(element('div', { class: 'turnstile', 'aria-label': 'entails' }, '⊢'));
    if (edges.length > 0) rows.unshift(row('R', edges, 'relation'));
  } else if (edges.length > 0) {
    rows.push(row('R', edges, 'relation'));
  }
  parts.push(element('div', { class: 'worlds' }, ...rows));
  if (goal.omitted > 0) parts.push(element('p', { class: 'muted' }, `and ${goal.omitted.toLocaleString('en')} more, further up the branch`));
  return parts;
}

function row(label: string, items: HTMLElement[], kind = 'world'): HTMLElement {
  const name = kind === 'world' ? `World ${label}` : 'Accessibility relation';
  return element('div', { class: kind, role: 'group', 'aria-label': name },
    element('span', { class: 'prefix', title: name }, label),
    element('ul', {}, ...items));
}

function item(label: HTMLElement, role: Role | null): HTMLElement {
  return role
    ? element('li', { class: role }, label, element('span', { class: 'role' }, ROLES[role]))
    : element('li', {}, label);
}
